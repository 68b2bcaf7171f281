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
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.lamina.node.peer.PeerJournal;
import org.lamina.node.planner.snapshot.BlockRun;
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

  /** Where a run of a viewing's blocks came from, and why. */
  public record ChoiceJson(
      String at,
      int firstBlock,
      int lastBlock,
      int layers,
      boolean ahead,
      String way,
      String source,
      String name,
      String reason) {
    static ChoiceJson of(Choice choice) {
      BlockRun run = choice.blocks();
      return new ChoiceJson(
          choice.at().toString(),
          run.first(),
          run.last(),
          run.layers(),
          choice.ahead(),
          choice.way().name().toLowerCase(Locale.ROOT),
          choice.source().name().toLowerCase(Locale.ROOT),
          choice.name(),
          choice.reason());
    }
  }

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<ViewingJson> listViewings() {
    return Items.all(open.viewings(), ViewingJson::of);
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
    return Items.all(choices, ChoiceJson::of);
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed({"admin", "operator"})
  public void endViewing(@PathParam("id") String id) {
    NotFound.unless(
        QueryValues.id(id).map(oversight::end).orElse(false),
        "No viewing under way at this node has this id");
  }
}
