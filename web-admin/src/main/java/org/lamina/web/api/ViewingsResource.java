package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.lamina.node.peer.PeerJournal;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.viewing.OversightBean;
import org.lamina.node.viewing.ViewingBean;

/** The viewings that are under way. */
@Path("viewings")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ViewingsResource {
  @EJB private ViewingBean open;
  @EJB private PeerJournal journal;
  @EJB private OversightBean oversight;

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<ViewingJson> listViewings() {
    return Items.all(open.viewings().stream().map(ViewingJson::of).toList());
  }

  /** Also of a viewing that has ended. */
  @GET
  @Path("{id}/choices")
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<ChoiceJson> listChoices(@PathParam("id") String id) {
    Optional<UUID> viewing = QueryValues.id(id);
    List<Choice> choices = viewing.map(journal::choicesOf).orElse(List.of());
    if (choices.isEmpty() && viewing.flatMap(open::viewing).isEmpty()) {
      throw new NotFound("No choices are on record for a viewing with this id");
    }
    return Items.all(choices.stream().map(ChoiceJson::of).toList());
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed({"admin", "operator"})
  public void endViewing(@PathParam("id") String id) {
    if (!QueryValues.id(id).map(oversight::end).orElse(false)) {
      throw new NotFound("No viewing under way at this node has this id");
    }
  }
}
