package org.lamina.web.console;

import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.TitleName;
import org.lamina.web.watch.BrowserAddresses;

/** The part of a title's page that plays it, and gives its addresses for browsers. */
@Model
public class TitlePreview {
  @Inject private TitlePage page;
  @Inject private ReasonParts reasons;
  @Inject private Addresses addresses;

  /** With any secret of the query masked; null if the page has no title or relayed source. */
  public @Nullable BrowserAddresses getAddresses() {
    TitleName name = name();
    return name == null ? null : new BrowserAddresses(addresses.getHttp(), name.toString());
  }

  /** With no host, which a reverse proxy may have changed. Empty if a secret would be needed. */
  public String getFrame() {
    TitleName name = name();
    return name == null || name.maskedPath().contains("=(hidden)")
        ? ""
        : new BrowserAddresses("", name.toString()).watch();
  }

  private @Nullable TitleName name() {
    var title = page.getTitle();
    if (title != null) {
      return title.name();
    }
    var source = reasons.getNamed();
    return source == null ? null : new TitleName(source.origin(), source.path());
  }
}
