package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.node.library.LibraryFile;
import org.lamina.node.library.LibraryFiles;
import org.lamina.web.watch.BrowserAddresses;

/** The files in the built-in library, whether or not a viewer has asked for them. */
@Path("library")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class LibraryResource {
  /** Each file of a page is opened. */
  private static final int MAX_LIMIT = 100;

  @Inject private LibraryFiles library;

  /**
   * A file, with its addresses or the reason why it cannot be played.
   *
   * @param rtsp like {@code watch} and {@code hls}, what follows the node's host and port
   */
  public record LibraryFileJson(
      String name,
      String path,
      long bytes,
      @Nullable Double durationSeconds,
      @Nullable String problem,
      List<String> notes,
      @Nullable String rtsp,
      @Nullable String watch,
      @Nullable String hls) {
    static LibraryFileJson of(LibraryFile file) {
      var addresses = new BrowserAddresses("", LibraryFiles.ORIGIN + "/" + file.path());
      boolean plays = file.problem() == null;
      return new LibraryFileJson(
          file.name(),
          file.path(),
          file.bytes(),
          file.durationSeconds(),
          file.problem(),
          file.notes(),
          plays ? "/" + addresses.title() : null,
          plays ? addresses.watch() : null,
          plays ? addresses.hls() : null);
    }
  }

  @GET
  public Items<LibraryFileJson> listLibraryFiles(
      @QueryParam("search") @DefaultValue("") String search,
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("25") String limit) {
    try {
      return Items.of(
          library.find(search, QueryValues.offset(offset), QueryValues.limit(limit, MAX_LIMIT)),
          LibraryFileJson::of);
    } catch (Refusal unlisted) {
      throw new NotFound(unlisted.getMessage());
    }
  }
}
