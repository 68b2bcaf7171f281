package org.lamina.web.security;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationException;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStoreHandler;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import org.lamina.web.problem.Problem;

/**
 * HTTP Basic for programs, a form and a session for the console. Neither opens the other's routes:
 * a browser sends its cookie unasked, and the API has no other guard against forged requests.
 */
@ApplicationScoped
public class Authentication implements HttpAuthenticationMechanism {
  public static final String LOGIN_PAGE = "/login.xhtml";

  private static final Logger LOG = Logger.getLogger(Authentication.class.getName());
  private static final List<String> FOR_PROGRAMS = List.of("/api/", "/metrics/", "/openapi/");
  private static final String CALLER = Caller.class.getName();

  @Inject private IdentityStoreHandler identities;

  private record Caller(String name, Set<String> groups) implements Serializable {}

  @Override
  public AuthenticationStatus validateRequest(
      HttpServletRequest request, HttpServletResponse response, HttpMessageContext context)
      throws AuthenticationException {
    if (isForViewers(request)) {
      // A login counts for nothing there, and is not kept alive by a player.
      return context.doNothing();
    }
    try {
      if (isForPrograms(request)) {
        return byBasic(request, response, context);
      }
      Credential fromForm = context.getAuthParameters().getCredential();
      return fromForm != null
          ? logIn(fromForm, request, context)
          : bySession(request, response, context);
    } catch (IOException e) {
      throw new AuthenticationException(e);
    }
  }

  /** Whether the request is for a web object. */
  static boolean isForViewers(HttpServletRequest request) {
    return request.getServletPath().equals("/web");
  }

  /** Goes by the decoded and normalised path, as the server does when it picks a servlet. */
  private static boolean isForPrograms(HttpServletRequest request) {
    String path =
        request.getServletPath() + Optional.ofNullable(request.getPathInfo()).orElse("") + "/";
    return FOR_PROGRAMS.stream().anyMatch(path::startsWith);
  }

  private AuthenticationStatus byBasic(
      HttpServletRequest request, HttpServletResponse response, HttpMessageContext context)
      throws IOException {
    Optional<Caller> caller =
        BasicHeader.parse(request.getHeader("Authorization"))
            .flatMap(credential -> identify(credential, request));
    if (caller.isPresent()) {
      return admit(caller.get(), context);
    }
    response.setHeader("WWW-Authenticate", BasicHeader.CHALLENGE);
    Problem.of(HttpServletResponse.SC_UNAUTHORIZED).send(response);
    return AuthenticationStatus.SEND_FAILURE;
  }

  private AuthenticationStatus logIn(
      Credential credential, HttpServletRequest request, HttpMessageContext context) {
    Optional<Caller> caller = identify(credential, request);
    if (caller.isEmpty()) {
      return AuthenticationStatus.SEND_FAILURE;
    }
    if (request.getSession(false) != null) {
      request.changeSessionId(); // someone else may know the id from before the login
    }
    request.getSession().setAttribute(CALLER, caller.get());
    return admit(caller.get(), context);
  }

  private static AuthenticationStatus bySession(
      HttpServletRequest request, HttpServletResponse response, HttpMessageContext context)
      throws IOException {
    HttpSession session = request.getSession(false);
    if (session != null && session.getAttribute(CALLER) instanceof Caller caller) {
      return admit(caller, context);
    }
    if (!context.isProtected()) {
      return context.doNothing();
    }
    if ("partial/ajax".equals(request.getHeader("Faces-Request"))) {
      // A script would follow a plain redirect unseen, and leave the page standing still.
      response.setContentType("text/xml;charset=UTF-8");
      response
          .getWriter()
          .write("<partial-response><redirect url=\"" + LOGIN_PAGE + "\"/></partial-response>");
    } else {
      redirect(response, LOGIN_PAGE);
    }
    return AuthenticationStatus.SEND_CONTINUE;
  }

  /** A relative Location stays right behind a reverse proxy. */
  private static void redirect(HttpServletResponse response, String path) {
    response.setStatus(HttpServletResponse.SC_FOUND);
    response.setHeader("Location", path);
  }

  private Optional<Caller> identify(Credential credential, HttpServletRequest request) {
    CredentialValidationResult result = identities.validate(credential);
    if (result.getStatus() != CredentialValidationResult.Status.VALID) {
      LOG.warning("Refused a wrong user name or password from " + request.getRemoteAddr());
      return Optional.empty();
    }
    return Optional.of(
        new Caller(result.getCallerPrincipal().getName(), Set.copyOf(result.getCallerGroups())));
  }

  private static AuthenticationStatus admit(Caller caller, HttpMessageContext context) {
    return context.notifyContainerAboutLogin(caller.name(), caller.groups());
  }
}
