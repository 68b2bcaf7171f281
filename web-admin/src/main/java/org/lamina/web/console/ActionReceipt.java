package org.lamina.web.console;

import jakarta.faces.event.ActionEvent;
import jakarta.faces.event.ActionListener;
import jakarta.faces.event.ActionListenerWrapper;
import org.primefaces.PrimeFaces;

/**
 * Tells the page that its action was called. Faces passes silently over a button that is no longer
 * rendered, as after the loss of a role.
 */
public class ActionReceipt extends ActionListenerWrapper {
  private final ActionListener wrapped;

  public ActionReceipt(ActionListener wrapped) {
    this.wrapped = wrapped;
  }

  @Override
  public ActionListener getWrapped() {
    return wrapped;
  }

  @Override
  public void processAction(ActionEvent event) {
    if (event.getFacesContext().getPartialViewContext().isAjaxRequest()) {
      PrimeFaces.current().ajax().addCallbackParam("acted", true);
    }
    super.processAction(event);
  }
}
