package org.lamina.web.console;

import jakarta.faces.context.FacesContext;
import org.lamina.node.secret.Vault;
import org.primefaces.PrimeFaces;

/**
 * The question before something is destroyed. The node asks it, so it has the present amounts, and
 * no way of sending a form gets round it. actions.js repeats the request after a yes.
 *
 * @param question names the thing
 * @param consequence names the amount
 * @param verb stands on the button that agrees
 */
public record Confirmation(String question, String consequence, String verb) {
  /**
   * Returns if the user has agreed. Otherwise it ends the {@link Notices#attempt} that it is in.
   */
  public void require() {
    requireFor("");
  }

  /** As {@link #require}, but asks again if the terms have changed while the question was open. */
  public void requireFor(String terms) {
    String token = Vault.mac("confirmation", question + "\n" + terms);
    FacesContext faces = FacesContext.getCurrentInstance();
    if (!token.equals(faces.getExternalContext().getRequestParameterMap().get("confirmed"))) {
      faces.getAttributes().put(Needed.class, true);
      PrimeFaces.Ajax answer = PrimeFaces.current().ajax();
      answer.addCallbackParam("question", question);
      answer.addCallbackParam("consequence", consequence);
      answer.addCallbackParam("verb", verb);
      answer.addCallbackParam("token", token);
      throw new Needed();
    }
  }

  /** Whether this request ends in a question. The page then stays as it was. */
  static boolean isPending() {
    return FacesContext.getCurrentInstance().getAttributes().containsKey(Needed.class);
  }

  /** Stops an action that has not been agreed to. The answer holds the question by then. */
  static final class Needed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
