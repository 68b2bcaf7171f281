package org.lamina.web.api;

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
  @EJB private CacheBean cache;

  @GET
  public Items<ViewingJson> listViewings() {
    return Items.all(cache.viewings().stream().map(ViewingJson::of).toList());
  }
}
