package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.Response.Status;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.TitleName;
import org.lamina.node.peer.Peers;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.web.version.Setting;

/** The peers, and the remote table. */
@Path("peers")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PeersResource {
  /**
   * A PUT waits this long for the first attempt to connect, so that its answer can name a mistake.
   */
  private static final int WAIT_MILLIS = 2000;

  private static final int POLL_MILLIS = 20;

  @EJB private Peers peers;

  /** Blocks of a title that a peer offers, or that are marked for it until a time. */
  public record RunJson(
      UUID title,
      String origin,
      String path,
      int firstBlock,
      int lastBlock,
      int layers,
      @Nullable String expires) {
    static RunJson of(UUID title, TitleName name, BlockRun run, @Nullable Instant expires) {
      return new RunJson(
          title,
          name.origin(),
          name.maskedPath(),
          run.first(),
          run.last(),
          run.layers(),
          expires == null ? null : expires.toString());
    }
  }

  /** A peer, without its secret. */
  public record PeerJson(
      String name,
      String url,
      @Nullable Long bitsPerSecond,
      boolean member,
      String state,
      String cause,
      @Nullable Double roundTripMillis,
      @Nullable Long measuredBitsPerSecond,
      long receivedBytes,
      long sentBytes,
      long refusedBlocks) {
    static PeerJson of(PeerSummary peer) {
      return new PeerJson(
          peer.name(),
          peer.url().toString(),
          peer.bitsPerSecond(),
          peer.isMember(),
          peer.state().name().toLowerCase(Locale.ROOT),
          peer.cause(),
          peer.roundTripMillis(),
          peer.measuredBitsPerSecond(),
          peer.receivedBytes(),
          peer.sentBytes(),
          peer.refusedBlocks());
    }
  }

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<PeerJson> listPeers() {
    return Items.all(peers.summaries(), PeerJson::of);
  }

  @GET
  @Path("{name}")
  @Versioned(Setting.PEER)
  @RolesAllowed({"admin", "operator", "auditor"})
  public PeerJson getPeer(@PathParam("name") String name) {
    return PeerJson.of(find(name));
  }

  @GET
  @Path("{name}/offers")
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<RunJson> listOffers(@PathParam("name") String name) {
    String peer = find(name).name();
    return Items.all(
        peers.remoteTable().offers().stream().filter(offer -> offer.peer().equals(peer)).toList(),
        offer -> RunJson.of(offer.title(), offer.name(), offer.blocks(), null));
  }

  @GET
  @Path("{name}/marks")
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<RunJson> listMarks(@PathParam("name") String name) {
    String peer = find(name).name();
    return Items.all(
        peers.remoteTable().marks().stream().filter(marked -> marked.peer().equals(peer)).toList(),
        marked -> RunJson.of(marked.title(), marked.name(), marked.blocks(), marked.expires()));
  }

  @PUT
  @Path("{name}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Versioned(Setting.PEER)
  @RolesAllowed("admin")
  @APIResponseSchema(value = PeerJson.class, responseCode = "201")
  public Response putPeer(@PathParam("name") String name, PeerBody body)
      throws InterruptedException {
    Status status = peers.put(body.toPeer(name)) ? Status.CREATED : Status.OK;
    for (int waited = 0;
        waited < WAIT_MILLIS && find(name).state() == PeerSummary.State.CONNECTING;
        waited += POLL_MILLIS) {
      Thread.sleep(POLL_MILLIS);
    }
    return Response.status(status).entity(PeerJson.of(find(name))).build();
  }

  @DELETE
  @Path("{name}")
  @Versioned(Setting.PEER)
  @RolesAllowed("admin")
  public void deletePeer(@PathParam("name") String name) {
    NotFound.unless(peers.remove(name), "No registered peer has this name");
  }

  private PeerSummary find(String name) {
    return peers.summaries().stream()
        .filter(peer -> peer.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new NotFound("No peer has this name"));
  }
}
