package org.lamina.adapter.delivery.hls;

import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.lookup.TitlePaths;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;

/**
 * A request's target: {@code {origin}/{path}/index.m3u8?{query}}, or a file of a viewing, which has
 * {@code _viewing.{key}/{edition}/{file}} in place of {@code index.m3u8}.
 *
 * @param path the name's, with its tokens
 * @param key null for {@code index.m3u8}, like the edition
 * @param query with its question mark, or empty
 */
record HlsAddress(
    TitleName name,
    String path,
    @Nullable String key,
    @Nullable UUID edition,
    String file,
    String query) {
  static final String INDEX = "index.m3u8";
  private static final String VIEWING = "_viewing.";

  /** Room for what this adds to the longest title's address. */
  private static final int ADDED_LENGTH = 300;

  private static final Pattern OF_VIEWING =
      Pattern.compile(
          "/"
              + Pattern.quote(VIEWING)
              + "([0-9a-f]{32})/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})/([\\w.-]{1,80})$");

  static HlsAddress parse(String target, Function<String, Dialect> dialects) throws Refusal {
    TitlePaths.requireAtMost(TitlePaths.MAX_LENGTH + ADDED_LENGTH, target);
    TitlePaths.requirePrintable(target);
    int mark = target.indexOf('?');
    String query = mark < 0 || mark == target.length() - 1 ? "" : target.substring(mark);
    if (query.contains("\"") || query.contains("#")) {
      throw new Refusal(
          Refusal.Kind.BAD_REQUEST,
          "the query has a quotation mark or a #; write those as %22 and %23");
    }
    String whole = mark < 0 ? target : target.substring(0, mark);
    Matcher own = OF_VIEWING.matcher(whole);
    boolean ofViewing = own.find(Math.max(0, whole.lastIndexOf("/" + VIEWING)));
    if (!ofViewing && !whole.endsWith("/" + INDEX)) {
      throw new Refusal(
          Refusal.Kind.NOT_FOUND, "a title's address is /hls/{origin}/{path}/" + INDEX);
    }
    String[] title =
        whole.substring(0, ofViewing ? own.start() : whole.lastIndexOf('/')).split("/", 2);
    String path = (title.length > 1 ? title[1] : "") + query;
    TitlePaths.requireInsideOrigin(path);
    var name = new TitleName(title[0], dialects.apply(title[0]).withoutTokens(path));
    return ofViewing
        ? new HlsAddress(
            name, path, own.group(1), UUID.fromString(own.group(2)), own.group(3), query)
        : new HlsAddress(name, path, null, null, INDEX, query);
  }

  /** The address of a viewing's file, relative to {@code index.m3u8}. */
  String of(String viewingKey, UUID ofEdition, String otherFile) {
    return VIEWING + viewingKey + "/" + ofEdition + "/" + otherFile + query;
  }

  @Override
  public String toString() {
    return file + " of " + name;
  }
}
