package org.lamina.web.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page that somebody wanted before the login. Only the console's own pages count. */
public final class NextPage {
  public static final String PARAMETER = "next";

  /** Encoded, the longest still fits the server's limit on a request's head. */
  private static final Pattern PAGE =
      Pattern.compile("/(?!login\\.|index\\.xhtml$)[a-z-]{1,40}\\.xhtml(\\?[!-~]{0,2000})?");

  private NextPage() {}

  /** Where to go after the login: the overview, unless a page was wanted. */
  public static String after(@Nullable String wanted) {
    return wanted != null && PAGE.matcher(wanted).matches() ? wanted : "/";
  }

  /** The address of the login page, for someone who wants a page. */
  static String login(@Nullable String wanted) {
    String page = after(wanted);
    return Authentication.LOGIN_PAGE
        + (page.equals("/") ? "" : "?" + PARAMETER + "=" + URLEncoder.encode(page, UTF_8));
  }
}
