package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.PathSpelling;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Rules;
import org.lamina.node.access.SigningRequest;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.api.SignedAddressJson;
import org.primefaces.PrimeFaces;

/** The form that makes a signed address. */
@Model
public class SigningForm {
  @EJB private AccessRules access;
  @EJB private Origins origins;
  @Inject private User user;
  @Inject private HttpServletRequest request;

  private String origin = "";
  private String path = "";
  private boolean folder;
  private int hours = 24;
  private @Nullable SignedAddressJson made;
  private String covered = "";

  /** The origins that accept signed addresses. */
  public List<String> getOrigins() {
    return access.restricted().stream()
        .filter(name -> access.rulesOf(name).filter(Rules::signedAddresses).isPresent())
        .filter(name -> origins.serving(name).isPresent())
        .toList();
  }

  public void sign() {
    user.requireOperator();
    Notices.attempt(
        () -> {
          Origin chosen =
              origins.serving(origin).orElseThrow(() -> new InvalidSetting("Choose an origin"));
          String typed = path.strip();
          if (typed.isEmpty()) {
            throw new InvalidSetting("Type the path of a title or a web object");
          }
          String prefix = folder ? SigningRequest.folderOf(typed) : null;
          made =
              SignedAddressJson.of(
                  access.sign(chosen, new SigningRequest(typed, prefix, Duration.ofHours(hours))),
                  URI.create(request.getRequestURL().toString()));
          covered =
              PathSpelling.readable(
                  prefix == null ? origin + "/" + typed : "everything in " + origin + "/" + prefix);
          Notices.done("The address is made. Copy it now: it is not shown again.");
          PrimeFaces.current().scrollTo("sign:made");
        });
  }

  public @Nullable SignedAddressJson getMade() {
    return made;
  }

  public String getCovered() {
    return covered;
  }

  public String getOrigin() {
    return origin;
  }

  public void setOrigin(String origin) {
    this.origin = origin;
  }

  public String getPath() {
    return path;
  }

  public void setPath(String path) {
    this.path = path;
  }

  public boolean isFolder() {
    return folder;
  }

  public void setFolder(boolean folder) {
    this.folder = folder;
  }

  public int getHours() {
    return hours;
  }

  public void setHours(int hours) {
    this.hours = hours;
  }
}
