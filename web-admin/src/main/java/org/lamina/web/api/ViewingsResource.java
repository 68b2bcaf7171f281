package org.lamina.web.api;

import jakarta.ws.rs.PathParam;
import java.util.List;
import java.util.UUID;
import org.lamina.node.peer.PeerJournal;
import org.lamina.node.view.Choice;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.lamina.node.cache.CacheBean;

/** The viewings that are under way. */
@Path("viewings")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ViewingsResource {
  @EJB private CacheBean cache; @EJB private PeerJournal journal;

  @GET
  public Items<ViewingJson> listViewings() {
    return Items.all(cache.viewings().stream().map(ViewingJson::of).toList());
  }

/** Also of a viewing that has ended. */
@GET @Path("{id}/choices") public Items<ChoiceJson> listChoices(@PathParam("id") UUID id) { List<Choice> choices = journal.choicesOf(id);
if (choices.isEmpty() && cache.viewing(id).isEmpty()) { throw new Missing("No viewing of the last 30 days that played from the cache has this id"); }
return Items.all(choices.stream().map(ChoiceJson::of).toList()); }
}
