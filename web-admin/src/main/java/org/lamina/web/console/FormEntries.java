package org.lamina.web.console;

import jakarta.faces.application.FacesMessage;
import jakarta.faces.component.UIInput;
import jakarta.faces.context.FacesContext;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.JsonRecords;
import org.lamina.node.settings.Rate;
import org.primefaces.PrimeFaces;

/** What is typed into a form, under the API's names for the fields. */
final class FormEntries implements Serializable {
  private static final long serialVersionUID = 1;

  /** Text, but for a checkbox, which puts a Boolean here. */
  final HashMap<String, Object> typed = new HashMap<>();

  private final HashMap<String, String> shown = new HashMap<>();
  private final String form;

  /** The form's inputs must have their fields' names as ids. */
  FormEntries(String form) {
    this.form = form;
  }

  String get(String field) {
    return Objects.toString(typed.get(field), "");
  }

  /** The entries that are filled in, of a body's fields. */
  Map<String, String> given(Class<? extends Record> body) {
    Map<String, String> given = new HashMap<>();
    JsonRecords.fields(body).keySet().stream()
        .filter(field -> !get(field).isBlank())
        .forEach(field -> given.put(field, get(field).strip()));
    return given;
  }

  /** Checks entries just as the API checks a body. */
  static <T extends Record> T read(Class<T> body, Map<String, String> given) {
    return JsonRecords.read(body, JsonRecords.fromText(body, given));
  }

  /** Every field of a record as it would be typed; empty where it has no value. */
  static Map<String, String> texts(Record stored) {
    Map<String, Object> values = JsonRecords.values(stored);
    Map<String, String> texts = new HashMap<>();
    JsonRecords.fields(stored.getClass())
        .forEach(
            (name, field) ->
                texts.put(
                    name,
                    field.isAnnotationPresent(Rate.class)
                        ? PageFormat.typed((Long) values.get(name))
                        : Objects.toString(values.get(name), "")));
    return texts;
  }

  /** Fills the form with what is stored. */
  void show(Map<String, String> stored) {
    shown.putAll(stored);
    typed.putAll(stored);
  }

  /** The same, but for the fields that the user has edited. */
  void catchUp(Map<String, String> stored) {
    stored.forEach(
        (field, now) ->
            typed.put(field, EditMerge.value(shown.getOrDefault(field, ""), get(field), now)));
    shown.putAll(stored);
  }

  /** Runs a change. A refusal that begins with a field's name is also shown at its input. */
  void marking(Runnable change) {
    try {
      change.run();
    } catch (InvalidSetting refusal) {
      throw marked(refusal);
    }
  }

  private InvalidSetting marked(InvalidSetting refusal) {
    FacesContext faces = FacesContext.getCurrentInstance();
    Matcher words =
        Pattern.compile("(\\w+)(.*)", Pattern.DOTALL).matcher(String.valueOf(refusal.getMessage()));
    if (!words.matches()
        || !(faces.getViewRoot().findComponent(form + ":" + words.group(1))
            instanceof UIInput input)) {
      return refusal;
    }
    input.setValid(false);
    faces.addMessage(
        input.getClientId(),
        new FacesMessage(FacesMessage.SEVERITY_ERROR, "This" + words.group(2) + ".", null));
    PrimeFaces.current().focus(input.getClientId());
    return new InvalidSetting("See the marked field.");
  }
}
