package org.lamina.web.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLEncoder;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.lamina.media.title.PathSpelling;
import org.lamina.web.api.QueryValues;

/** The parameters of a page's address, which its forms repeat as hidden fields. */
@Model
public class PageParameters {
  @Inject private HttpServletRequest request;

  /** A parameter's value; empty if the address lacks it. */
  public String text(String name) {
    return Objects.requireNonNullElse(request.getParameter(name), "").strip();
  }

  /** The number of the list's page, counted from 1. */
  public int getPage() {
    return text("page").matches("[1-9]\\d{0,6}") ? Integer.parseInt(text("page")) : 1;
  }

  public int pages(int total, int size) {
    return Math.max(1, (total + size - 1) / size);
  }

  /**
   * The address of this list with one parameter changed. Changing any but {@code page} leads to the
   * first page.
   */
  public String with(String name, Object value) {
    Map<String, String> query = new LinkedHashMap<>();
    List.of("search", "origin", "sort").forEach(kept -> query.put(kept, text(kept)));
    query.put(name, value.toString());
    return request.getServletPath()
        + query.entrySet().stream()
            .filter(parameter -> !parameter.getValue().isEmpty())
            .map(
                parameter ->
                    parameter.getKey() + "=" + URLEncoder.encode(parameter.getValue(), UTF_8))
            .collect(Collectors.joining("&", "?", ""));
  }

  /** Whether a text has what the parameter {@code search} asks for, in any case and spelling. */
  boolean searchFinds(String text) {
    return folded(text).contains(folded(PathSpelling.readable(text("search"))));
  }

  private static String folded(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  Optional<UUID> id() {
    return QueryValues.id(text("id"));
  }
}
