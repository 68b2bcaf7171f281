package org.lamina.web.api;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.view.Page;
import org.lamina.node.view.TitleSummary;

/** The titles that the cache knows. */
@Path("titles")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class TitlesResource {
  private static final int MAX_LIMIT = 1000;

  @EJB private CacheBean cache;

  @GET
  public Items<TitleJson> listTitles(
      @QueryParam("origin") @Nullable String origin,
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    Page<TitleSummary> page =
        cache.titles(
            origin,
            number("offset", offset, 0, Integer.MAX_VALUE - MAX_LIMIT),
            number("limit", limit, 1, MAX_LIMIT));
    return new Items<>(page.items().stream().map(TitleJson::of).toList(), page.total());
  }

  @GET
  @Path("{id}")
  public TitleJson getTitle(@PathParam("id") String id) {
    return cache.title(uuid(id)).map(TitleJson::of).orElseThrow(TitlesResource::missing);
  }

  @DELETE
  @Path("{id}/cache")
  public void purgeTitle(@PathParam("id") String id) {
    if (!cache.purge(uuid(id))) {
      throw missing();
    }
  }

  /** Parsed here, because Jakarta REST answers a parameter that it cannot convert with 404. */
  private static int number(String name, String text, int min, int max) {
    long value = text.matches("\\d{1,10}") ? Long.parseLong(text) : -1;
    if (value < min || value > max) {
      throw new InvalidSetting(name + " must be a whole number from " + min + " to " + max);
    }
    return (int) value;
  }

  private static UUID uuid(String id) {
    try {
      return UUID.fromString(id);
    } catch (IllegalArgumentException e) {
      throw missing();
    }
  }

  private static Missing missing() {
    return new Missing("No title has this id");
  }
}
