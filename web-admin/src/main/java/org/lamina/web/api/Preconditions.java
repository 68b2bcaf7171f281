package org.lamina.web.api;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response.Status;
import java.lang.reflect.Parameter;
import java.util.Collections;
import java.util.List;
import org.lamina.web.version.Setting;
import org.lamina.web.version.Version;
import org.lamina.web.version.Versions;

/**
 * Runs the routes that are {@link Versioned}. A body is read by now, so a slow client holds no
 * lock.
 */
@Interceptor
@Versioned(Setting.POLICY)
@Priority(Interceptor.Priority.APPLICATION)
public class Preconditions {
  @Inject private Versions versions;
  @Inject private HttpServletRequest request;

  @AroundInvoke
  Object check(InvocationContext route) throws Exception {
    Setting setting = route.getMethod().getAnnotation(Versioned.class).value();
    String name = nameIn(route);
    if (route.getMethod().isAnnotationPresent(GET.class)) {
      // The tag is read before the answer: too old a tag costs a retry, too new a one loses a
      // change.
      tag(versions.of(setting, name));
      return route.proceed();
    }

    List<String> ifMatch = Collections.list(request.getHeaders("If-Match"));
    return versions.whileLocked(
        setting,
        () -> {
          if (!ifMatch.isEmpty()
              && ifMatch.stream().noneMatch(versions.of(setting, name)::matches)) {
            throw new WebApplicationException(Status.PRECONDITION_FAILED);
          }
          Object answer = route.proceed();
          tag(versions.of(setting, name));
          return answer;
        });
  }

  private void tag(Version version) {
    if (version.exists()) {
      request.setAttribute(EntityTags.TAG, version.tag());
    }
  }

  private static String nameIn(InvocationContext route) {
    Parameter[] declared = route.getMethod().getParameters();
    for (int i = 0; i < declared.length; i++) {
      PathParam inPath = declared[i].getAnnotation(PathParam.class);
      if (inPath != null && inPath.value().equals("name")) {
        return (String) route.getParameters()[i];
      }
    }
    return "";
  }
}
