package org.lamina.adapter.api;

import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.UUID;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/**
 * The message endpoint's interface: the adapter asks and tells the beans through it. Calls come on
 * worker threads, never on an event loop; those of one viewing, of one fill and of one peer come in
 * order. Payara does not deliver inherited methods, so all stand here.
 */
public interface RtspListener {

  /**
   * Whether a viewer may have a title; asked before it learns anything of it.
   *
   * @return the viewer, with its account if it has logged in
   */
  Viewer admit(TitleName name, Viewer viewer, ViewerCredentials proof) throws Refusal;

  /** A viewer names a title. */
  Lookup lookUp(TitleName name, Viewer viewer) throws Refusal;

  /** The origin has answered after {@link Lookup.Ask}. */
  Title described(TitleName name, Upstream upstream, Description description) throws Refusal;

  /** After {@link Lookup.Ask}, the origin no longer has the stale title, or has other footage. */
  default void outdated(Title title, String cause) {}

  /** Whether a title is a pinned recording, which is served even if its origin no longer has it. */
  boolean isPermanent(TitleName name);

  /** A viewer has set up a session. */
  void viewingStarted(UUID viewing, Title title, Viewer viewer) throws Refusal;

  /** Returns if a live source may be sent where anyone on the network can receive it. */
  void allowMulticast(TitleName name) throws Refusal;

  /** What a viewing is allowed now. Asked before each {@link #supply}. */
  default ViewingLimits terms(UUID viewing) {
    return ViewingLimits.OPEN;
  }

  /** A viewing needs a block, usually one block ahead of its play position. */
  BlockSource supply(BlockRequest want) throws Refusal;

  /** No fill could supply a want: those of the block's lowest layers that are on disk, if any. */
  Optional<BlockSource.Stored> fallback(BlockRequest want) throws Refusal;

  /** A viewing has finished with a block, or has paused, moved or ended in it. */
  void played(UUID viewing, PlayedPart stretch);

  /**
   * A viewing is over, for the reason given in words. Returns once that is durable.
   *
   * @param failed whether the node broke it off, because it could not or might not go on
   */
  void viewingEnded(UUID viewing, DeliveryStats delivery, String cause, boolean failed);

  /**
   * A fill's origin has described its title. The fill sets up its tracks when this returns.
   *
   * @param statedBitsPerSecond the rate that the description gives; 0 if it gives none
   */
  default void fillDescribed(long fill, long statedBitsPerSecond) {}

  /** A fill's origin has answered DESCRIBE, SETUP and PLAY. It is told before any block. */
  default void fillAllowed(long fill, Caching caching) {}

  /** Told twice a second while a fill runs, before each block that it reaches, and at its end. */
  default void fillMeasured(long fill, FillTraffic transit) {}

  /** A fill has reached the start of a block. */
  void fillReached(long fill, Landmark blockStart);

  /** A fill holds a whole block, which {@link RtspConnection#store} can write during this call. */
  void blockFilled(long fill, Block block);

  /**
   * A recording's block that has just been offered covers a hole which its recorder does not
   * declare.
   */
  default void blockHasAHole(BlockId block) {}

  /** A fill holds a whole block, which it will offer once its clock times are proved. */
  default void blockHeld(long fill) {}

  /** A fill's origin has gone from one position to another by itself, for the first time there. */
  default void fillLeapt(long fill, MediaTime from, MediaTime to) {}

  /** A fill has lost packets of the block that starts here, and will not offer it. */
  void blockSpoilt(long fill, Landmark blockStart);

  /** A fill has let go of its origin. This is the last call about it. */
  void fillEnded(long fill, FillOutcome outcome);

  /** Some of a title is not stored, lacks pictures or cannot be fetched. It may be told often. */
  default void troubled(TitleName name, Trouble trouble) {}

  /** A segment file is missing or damaged. */
  void segmentUnreadable(SegmentId segment, String cause);

  /** This node's connection to a peer stands, and both have proved the secret. */
  default void peerConnected(String peer) {}

  /**
   * The connection is gone or could not be made, and its fetches with it. The adapter dials again.
   */
  default void peerLost(String peer, String cause) {}

  /** Told ten times a second while segments are awaited, and after each round trip. */
  default void peerMeasured(String peer, PeerTraffic transit) {}

  default void replied(String peer, long inquiry, PeerHoldings holdings) {}

  /**
   * A fetch's block is in memory, until it is released.
   *
   * @param block in this node's edition
   * @param layers how many of its lowest layers are there
   */
  default void fetched(String peer, long fetch, Block block, int layers) {}

  default void fetchFailed(long fetch, PeerFetch.Failure failure, String cause) {}

  /** One that dialled in as a peer has been turned away. */
  default void peerRefused(InetSocketAddress address, String cause) {}

  /** A peer asks what this node has. */
  default PeerHoldings inquired(String peer, PeerQuery inquiry) {
    return PeerHoldings.NONE;
  }

  /**
   * A peer that cannot reach an origin asks what a title is. Empty unless some of it is on disk.
   */
  default Optional<Description> descriptionOf(String peer, TitleName name) {
    return Optional.empty();
  }

  /** Whether a peer may have a segment's title; asked again every second while it takes that. */
  boolean mayGive(String peer, SegmentId segment);

  /** A segment has been sent to a peer. */
  default void served(String peer, SegmentId segment, long bytes) {}

  /** A fill has failed a want: whether to ask {@link #supply} again before {@link #fallback}. */
  default boolean hasAnotherWay(BlockRequest want) {
    return false;
  }
}
