package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.UUID;
import org.lamina.node.cache.ListedTitle;
import org.lamina.node.cache.TitleSearch;
import org.lamina.node.settings.InvalidSetting;

/** Searches the titles of the whole site, in the database. */
@Path("catalog")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class CatalogResource {
  @EJB private TitleSearch search;

  /** A title, summed over the members of a group. */
  public record ListedJson(
      UUID id,
      String origin,
      String path,
      double durationSeconds,
      long cachedBytes,
      double popularity,
      boolean pinned) {}

  @GET
  public Items<ListedJson> searchTitles(
      @QueryParam("search") @DefaultValue("") String text,
      @QueryParam("origin") @DefaultValue("") String origin,
      @QueryParam("sort") @DefaultValue("name") String sort,
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    ListedTitle.Search query =
        ListedTitle.Search.of(text, origin, sort)
            .orElseThrow(
                () ->
                    new InvalidSetting(
                        "sort must be name, size, popularity or duration, with - before it to reverse"));
    return Items.of(
        search.find(query, QueryValues.offset(offset), QueryValues.limit(limit)),
        title ->
            new ListedJson(
                title.id(),
                title.name().origin(),
                title.name().maskedPath(),
                title.duration().seconds(),
                title.cachedBytes(),
                title.popularity(),
                title.pinned()));
  }
}
