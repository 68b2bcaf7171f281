package org.lamina.web.console;

import jakarta.faces.application.FacesMessage;
import jakarta.faces.component.UIInput;
import jakarta.faces.context.FacesContext;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;

/** What is typed into a form, under the API's names for the fields. */
final class Entries implements Serializable {
  private static final long serialVersionUID = 1;

  final HashMap<String, String> typed = new HashMap<>();
  private final String form;

  /** The form's inputs must have their fields' names as ids. */
  Entries(String form) {
    this.form = form;
  }

  String get(String field) {
    return Objects.requireNonNullElse(typed.get(field), "");
  }

  /** Those that are filled in. */
  Map<String, @Nullable Object> given(String... fields) {
    Map<String, @Nullable Object> given = new HashMap<>();
    Stream.of(fields)
        .filter(field -> !get(field).isBlank())
        .forEach(field -> given.put(field, get(field).strip()));
    return given;
  }

  /**
   * As {@link Notices#attempt}. A refusal that begins with a field's name is shown at its input.
   */
  boolean attempt(Runnable change) {
    boolean[] valid = {true};
    return Notices.attempt(
            () -> {
              try {
                change.run();
              } catch (InvalidSetting refusal) {
                valid[0] = false;
                show(refusal);
              }
            })
        && valid[0];
  }

  static void leaveIf(boolean done, String address) throws IOException {
    if (done) {
      FacesContext.getCurrentInstance().getExternalContext().redirect(address);
    }
  }

  private void show(InvalidSetting refusal) {
    FacesContext faces = FacesContext.getCurrentInstance();
    Matcher words =
        Pattern.compile("(\\w+)(.*)", Pattern.DOTALL).matcher(String.valueOf(refusal.getMessage()));
    if (!words.matches()
        || !(faces.getViewRoot().findComponent(form + ":" + words.group(1))
            instanceof UIInput input)) {
      throw refusal;
    }
    input.setValid(false);
    faces.addMessage(
        input.getClientId(),
        new FacesMessage(FacesMessage.SEVERITY_ERROR, "This" + words.group(2) + ".", null));
    Notices.failed("Nothing was saved. See the marked field.");
  }
}
