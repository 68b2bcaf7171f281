package org.lamina.web.api;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.media.Refusal;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.problem.Problem;
import org.lamina.web.security.LoginRefused;

/** Turns every failure into {@code application/problem+json}. */
@Provider
public class ProblemMapper implements ExceptionMapper<Throwable> {
  private static final Logger LOG = Logger.getLogger(ProblemMapper.class.getName());

  @Context private HttpServletResponse servletResponse;

  @Override
  public Response toResponse(Throwable failure) {
    if (failure instanceof WebApplicationException refusal) {
      // Its headers stay, such as the Allow of a 405.
      Response response = refusal.getResponse();
      return answer(Response.fromResponse(response), Problem.of(response.getStatus()));
    }
    Problem problem = explain(failure);
    return answer(Response.status(problem.status()), problem);
  }

  private Problem explain(Throwable failure) {
    if (failure instanceof LoginRefused refused) {
      return refused.explain(servletResponse);
    }
    if (failure instanceof InvalidSetting) {
      return new Problem(400, String.valueOf(failure.getMessage()));
    }
    if (failure instanceof NotFound) {
      return new Problem(404, String.valueOf(failure.getMessage()));
    }
    if (failure instanceof Conflict) {
      return new Problem(409, String.valueOf(failure.getMessage()));
    }
    if (failure instanceof Refusal refusal) {
      // What is not about the title's name is the origin's trouble, and not the caller's.
      Problem problem = Problem.of(refusal);
      return problem.status() == 400 || problem.status() == 404
          ? problem
          : new Problem(502, problem.detail());
    }
    LOG.log(Level.SEVERE, "A request to the API failed", failure);
    return Problem.of(failure);
  }

  private static Response answer(Response.ResponseBuilder response, Problem problem) {
    return response.type(Problem.MEDIA_TYPE).entity(problem.toJson()).build();
  }
}
