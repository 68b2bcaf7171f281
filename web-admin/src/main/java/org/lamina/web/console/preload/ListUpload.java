package org.lamina.web.console.preload;

import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.node.preload.list.ListText;
import org.lamina.node.preload.list.PreloadList;
import org.lamina.node.preload.list.PreloadLists;
import org.lamina.node.preload.list.RowDefaults;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.console.Notices;
import org.lamina.web.console.PageFormat;
import org.lamina.web.console.User;

/** The form that takes a pasted or uploaded list. */
@Model
public class ListUpload {
  @EJB private PreloadLists lists;
  @Inject private User user;

  private String text = "";
  private @Nullable Part file;
  private String origin = "";
  private boolean offPeak;
  private boolean pin;

  /** Takes the list and opens its result. After a refusal the form keeps what was typed. */
  public void order() throws IOException {
    user.requireOperator();
    String name = file == null ? "" : Objects.requireNonNullElse(file.getSubmittedFileName(), "");
    byte[] content = content();
    var defaults = new RowDefaults(origin, offPeak, pin);
    Notices.attempt(
        () -> {
          PreloadList taken = lists.take(name, list(name, content), defaults);
          Notices.doneAndGo(
              "List "
                  + taken.id()
                  + " is taken, with "
                  + PageFormat.count(taken.rows(), "row")
                  + ". Its result is below.",
              "/preloads.xhtml?list=" + taken.id());
        });
  }

  private ListText list(String name, byte[] content) {
    if (name.isEmpty() && text.isBlank()) {
      throw new InvalidSetting("Paste a list, or choose a file that is not empty");
    }
    if (!name.isEmpty() && !text.isBlank()) {
      throw new InvalidSetting("Either paste a list or choose a file, not both");
    }
    return name.isEmpty() ? new ListText(text) : ListText.decode(content, null);
  }

  private byte[] content() throws IOException {
    try (InputStream in = file == null ? InputStream.nullInputStream() : file.getInputStream()) {
      return in.readNBytes(ListText.MAX_BYTES + 1);
    }
  }

  public List<String> getOrigins() {
    return lists.origins();
  }

  public String getText() {
    return text;
  }

  public void setText(@Nullable String text) {
    this.text = Objects.requireNonNullElse(text, "");
  }

  public @Nullable Part getFile() {
    return file;
  }

  public void setFile(@Nullable Part file) {
    this.file = file;
  }

  public String getOrigin() {
    return origin;
  }

  public void setOrigin(@Nullable String origin) {
    this.origin = Objects.requireNonNullElse(origin, "");
  }

  public boolean isOffPeak() {
    return offPeak;
  }

  public void setOffPeak(boolean offPeak) {
    this.offPeak = offPeak;
  }

  public boolean isPin() {
    return pin;
  }

  public void setPin(boolean pin) {
    this.pin = pin;
  }
}
