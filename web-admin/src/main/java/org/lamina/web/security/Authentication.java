package org.lamina.web.security;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationException;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.lamina.node.user.Role;
import org.lamina.web.problem.ErrorPage;
import org.lamina.web.problem.Problem;

/**
 * The gate of every request: HTTP Basic for programs, a form and a session for the console, and
 * then {@link Permissions}. Neither login opens the other's routes, since a browser sends its
 * cookie unasked.
 */
@ApplicationScoped
public class Authentication implements HttpAuthenticationMechanism {
  public static final String LOGIN_PAGE = "/login.xhtml";

  /** The request's attribute that holds the {@link LoginRefused} of a form. */
  public static final String REFUSED = LoginRefused.class.getName();

  static final String CALLER = Caller.class.getName();

  private static final Set<String> FOR_VIEWERS = Set.of("/web", "/hls", "/watch");
  private static final String LOGOUT = "/logout";

  private static final List<String> FOR_PROGRAMS = List.of("/api/", "/metrics/", "/openapi/");

  @Inject private Logins logins;
  @Inject private Denials denials;
  private Permissions permissions;

  @PostConstruct
  void findRoutes() {
    permissions = new Permissions(ApiRoute.all());
  }

  @Override
  public AuthenticationStatus validateRequest(
      HttpServletRequest received, HttpServletResponse response, HttpMessageContext context)
      throws AuthenticationException {
    HttpServletRequest request = ReverseProxies.fromClient(received);
    if (isForViewers(request)) {
      // A console login admits no viewer, and a player's requests must not keep its session alive.
      return context.doNothing();
    }
    try {
      boolean forPrograms = FOR_PROGRAMS.stream().anyMatch((path(request) + "/")::startsWith);
      boolean forUsers = context.isProtected() || !Permissions.isPlain(request.getRequestURI());
      Optional<Caller> launcher = forPrograms ? LauncherToken.caller(request) : Optional.empty();
      if (launcher.isPresent()) {
        return authorize(launcher.get(), request, response, context);
      }
      if ((forPrograms || forUsers || path(request).equals(LOGIN_PAGE))
          && ClearText.crossesNetwork(request)) {
        denials.inClear(request, response);
        return AuthenticationStatus.SEND_FAILURE;
      }
      if (context.getAuthParameters().getCredential() instanceof UsernamePasswordCredential form) {
        return logIn(form, request, response, context);
      }
      if (Forgery.isFromElsewhere(request)) {
        String user = ConsoleSession.of(request).map(found -> found.caller().name()).orElse(null);
        denials.forbid(user, request, response, "Another site has sent this request");
        return AuthenticationStatus.SEND_FAILURE;
      }
      if (path(request).equals(LOGOUT) && request.getMethod().equals("POST")) {
        // Logging out needs no role, view state or token, any of which an open page may have
        // outlived.
        ConsoleSession.end(request);
        redirect(LOGIN_PAGE, response);
        return AuthenticationStatus.SEND_CONTINUE;
      }
      if (forPrograms) {
        return byBasic(request, response, context);
      }
      if (forUsers) {
        return bySession(request, response, context);
      }
      if (path(request).equals(LOGIN_PAGE)) {
        Forgery.issueLoginToken(request, response);
      }
      return context.doNothing();
    } catch (IOException e) {
      throw new AuthenticationException(e);
    }
  }

  /** Whether the request is for a web object, HLS or the player page. */
  static boolean isForViewers(HttpServletRequest request) {
    return FOR_VIEWERS.contains(request.getServletPath());
  }

  /** Decoded and normalised, as the server has it when it picks a servlet. */
  private static String path(HttpServletRequest request) {
    return request.getServletPath() + Optional.ofNullable(request.getPathInfo()).orElse("");
  }

  private AuthenticationStatus byBasic(
      HttpServletRequest request, HttpServletResponse response, HttpMessageContext context)
      throws IOException {
    Optional<UsernamePasswordCredential> given =
        BasicHeader.parse(request.getHeader("Authorization"));
    try {
      if (given.isPresent()) {
        return authorize(logins.check(given.get(), request), request, response, context);
      }
    } catch (LoginRefused refused) {
      if (!refused.isWrongPassword()) {
        refused.explain(response).send(response);
        return AuthenticationStatus.SEND_FAILURE;
      }
    }
    response.setHeader("WWW-Authenticate", BasicHeader.CHALLENGE);
    Problem.of(HttpServletResponse.SC_UNAUTHORIZED).send(response);
    return AuthenticationStatus.SEND_FAILURE;
  }

  private AuthenticationStatus logIn(
      UsernamePasswordCredential given,
      HttpServletRequest request,
      HttpServletResponse response,
      HttpMessageContext context) {
    try {
      Caller caller = logins.check(given, request);
      ConsoleSession.open(caller, request, response);
      return admit(caller, request, context);
    } catch (LoginRefused refused) {
      request.setAttribute(REFUSED, refused);
      return AuthenticationStatus.SEND_FAILURE;
    }
  }

  private AuthenticationStatus bySession(
      HttpServletRequest request, HttpServletResponse response, HttpMessageContext context)
      throws IOException {
    ConsoleSession session = ConsoleSession.of(request).orElse(null);
    if (session != null) {
      try {
        Caller caller = session.isOver() ? null : logins.renew(session.caller()).orElse(null);
        if (caller != null) {
          if (caller.source() == UserSource.DIRECTORY) {
            session.keep(caller, request);
          }
          return authorize(caller, request, response, context);
        }
      } catch (LoginRefused refused) {
        ConsoleSession.end(request);
        ErrorPage.show(refused.explain(response), request, response);
        return AuthenticationStatus.SEND_FAILURE;
      }
      ConsoleSession.end(request);
    }
    sendToLogin(request, response);
    return AuthenticationStatus.SEND_CONTINUE;
  }

  private static void sendToLogin(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String login = NextPage.login(wantedPage(request));
    if ("partial/ajax".equals(request.getHeader("Faces-Request"))) {
      // A script would follow a plain redirect unseen, and leave the page standing still.
      response.setContentType("text/xml;charset=UTF-8");
      response
          .getWriter()
          .write("<partial-response><redirect url=\"" + login + "\"/></partial-response>");
    } else {
      redirect(login, response);
    }
  }

  /** A form is sent without its page's query, which only the Referer has. */
  private static String wantedPage(HttpServletRequest request) {
    if (request.getMethod().equals("POST")) {
      return Objects.requireNonNullElse(request.getHeader("Referer"), "")
          .replaceFirst("^https?://[^/]*", "");
    }
    String query = request.getQueryString();
    return request.getRequestURI() + (query == null ? "" : "?" + query);
  }

  /** With a relative Location, which stays right behind a reverse proxy. */
  public static void redirect(String path, HttpServletResponse response) {
    response.setStatus(HttpServletResponse.SC_FOUND);
    response.setHeader("Location", path);
  }

  private AuthenticationStatus authorize(
      Caller caller,
      HttpServletRequest request,
      HttpServletResponse response,
      HttpMessageContext context)
      throws IOException {
    Set<Role> needed =
        permissions.of(
            request.getMethod(),
            request.getRequestURI(),
            path(request),
            file -> request.getServletContext().getResourcePaths("/").contains(file));
    if (Collections.disjoint(needed, caller.roles())) {
      String roles = needed.stream().sorted().map(Role::id).collect(joining(" or "));
      denials.forbid(caller.name(), request, response, "This needs the role " + roles);
      return AuthenticationStatus.SEND_FAILURE;
    }
    return admit(caller, request, context);
  }

  private static AuthenticationStatus admit(
      Caller caller, HttpServletRequest request, HttpMessageContext context) {
    request.setAttribute(CALLER, caller);
    return context.notifyContainerAboutLogin(
        caller.name(), caller.roles().stream().map(Role::id).collect(toSet()));
  }
}
