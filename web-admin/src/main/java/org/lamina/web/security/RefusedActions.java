package org.lamina.web.security;

import jakarta.enterprise.inject.spi.CDI;
import jakarta.faces.FacesException;
import jakarta.faces.application.ViewExpiredException;
import jakarta.faces.context.ExceptionHandler;
import jakarta.faces.context.ExceptionHandlerFactory;
import jakarta.faces.context.ExceptionHandlerWrapper;
import jakarta.faces.context.FacesContext;
import jakarta.faces.event.ExceptionQueuedEvent;
import jakarta.faces.event.ExceptionQueuedEventContext;
import jakarta.faces.event.PhaseId;
import jakarta.faces.render.ResponseStateManager;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import org.primefaces.csp.CspException;

/** Answers with 403 when a console action lacks its role or its token, not with a failure. */
public class RefusedActions extends ExceptionHandlerFactory {
  public RefusedActions(ExceptionHandlerFactory wrapped) {
    super(wrapped);
  }

  @Override
  public ExceptionHandler getExceptionHandler() {
    return new Handler(getWrapped().getExceptionHandler());
  }

  private static final class Handler extends ExceptionHandlerWrapper {
    Handler(ExceptionHandler wrapped) {
      super(wrapped);
    }

    @Override
    public void handle() {
      Iterator<ExceptionQueuedEvent> events = getUnhandledExceptionQueuedEvents().iterator();
      while (events.hasNext()) {
        ExceptionQueuedEventContext event = events.next().getContext();
        Optional<String> cause =
            claimsNoState(event) ? Optional.of(Forgery.STALE) : cause(event.getException());
        if (cause.isPresent()) {
          events.remove();
          forbid(FacesContext.getCurrentInstance(), cause.get());
        }
      }
      super.handle();
    }

    /** Faces refuses such a form for a page that has a state, with no exception of its own. */
    private static boolean claimsNoState(ExceptionQueuedEventContext event) {
      Map<String, String> form = event.getContext().getExternalContext().getRequestParameterMap();
      return PhaseId.RESTORE_VIEW.equals(event.getPhaseId())
          && "stateless".equals(form.get(ResponseStateManager.VIEW_STATE_PARAM));
    }

    private static Optional<String> cause(Throwable failure) {
      for (Throwable link = failure; link != null; link = link.getCause()) {
        if (link instanceof SecurityException) {
          return Optional.of("This user's role does not allow that");
        }
        if (link instanceof ViewExpiredException
            || link instanceof CspException
            || link instanceof Forgery.MissingToken) {
          return Optional.of(Forgery.STALE);
        }
      }
      return Optional.empty();
    }

    private static void forbid(FacesContext faces, String cause) {
      var request = (HttpServletRequest) faces.getExternalContext().getRequest();
      var response = (HttpServletResponse) faces.getExternalContext().getResponse();
      if (!faces.getResponseComplete() && !response.isCommitted()) {
        response.resetBuffer();
        try {
          CDI.current()
              .select(Denials.class)
              .get()
              .forbid(request.getRemoteUser(), request, response, cause);
        } catch (IOException e) {
          throw new FacesException(e);
        }
      }
      faces.responseComplete();
    }
  }
}
