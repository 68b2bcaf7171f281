package org.lamina.adapter.api;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/**
 * What beans can have the adapter do. Commands on files wait for the disk, and {@link #describe}
 * and {@link #ping} wait for the origin. No other command waits.
 */
public interface MediaCommands {

  /** Opens the RTSP port to viewers; until then they are answered 503. */
  void admitViewers();

  /** Tells the registered RTSP origins by name: for redirections, proxy requests and tokens. */
  void useOrigins(Map<String, Upstream> origins);

  /** Lets a title's fills use the tokens in a path of it, until the node stops. */
  void offerTokens(TitleName title, String path);

  /** Asks an origin what a title is. */
  Description describe(Upstream upstream, String path) throws Refusal;

  /**
   * Finds a title, or checks a stale one, as for a viewer. The listener is told the outcome first.
   *
   * @param path the title's, with any tokens
   */
  CompletableFuture<Title> resolve(TitleName name, String path, Lookup.Ask ask);

  /** Asks a web server what it can do for a file, and waits for its answers. */
  RangeSupport examine(Upstream upstream, String path) throws Refusal;

  /** Returns if an origin answers at all. It sends no login. */
  void ping(Upstream upstream) throws Refusal;

  void startFill(FillOrder order);

  /** Ends a fill once the blocks that it has finished receiving are closed. */
  void stopFill(long fill);

  /** Writes segment files of the block that {@link FillListener#blockFilled} is offering. */
  void store(long fill, Block block, List<Integer> layers) throws IOException;

  /** Deletes segment files. A viewing that has one open reads it to its end. */
  void drop(List<SegmentId> segments);

  /** Lists the segment files with their sizes, and deletes what a crash left half written. */
  Map<SegmentId, Long> inventory() throws IOException;

  /** Checks a segment file and reads what it says of its block. */
  Block inspect(SegmentId segment) throws IOException;

  /**
   * Has a viewing repeat the requests that were answered {@link BlockSource.Waiting}, including one
   * that is being answered now. The id may also be that of a {@linkplain LookupListener#takeSession
   * check of a token}. An unknown one is ignored.
   */
  void wake(UUID viewing);

  /** The state of every viewing. */
  Map<UUID, DeliveryStats> deliveries();

  PeerCommands peers();

  /**
   * Answers a browser's request for a playlist or a segment. Fails with a {@link Refusal}, perhaps
   * inside a {@link java.util.concurrent.CompletionException}. The caller closes the reply's body,
   * also if it reads none of it.
   */
  CompletableFuture<HlsReply> hls(HlsRequest request);

  /**
   * Cuts a viewing off, for a reason in words. An HLS player cannot resume it, even if it was over
   * already.
   */
  void endViewing(UUID viewing, String cause);
}
