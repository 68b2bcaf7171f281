package org.lamina.adapter.api;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * The client behind a request.
 *
 * @param player the User-Agent header, or empty: the viewer's own text
 * @param peer the name of the peer that it has proved to be, or null
 * @param account the viewer account whose password it has proved to know, or null
 * @param credential identifies the password or the signing key that let it in, so that a change of
 *     either is noticed; null if it needed none
 * @param way how its requests come
 */
public record Viewer(
    InetSocketAddress address,
    String player,
    @Nullable String peer,
    @Nullable String account,
    @Nullable String credential,
    Way way) {
  /** What a node's own sessions at its origins give as their player. */
  public static final String NODE = "Lamina";

  /** How a viewer reaches the node. */
  public enum Way {
    RTSP,
    HTTP,
    /** By HTTP, from the address of a proxy or a browser that may ask for someone else. */
    FORWARDED
  }

  public Viewer(InetSocketAddress address, String player) {
    this(address, player, null);
  }

  public Viewer(InetSocketAddress address, String player, @Nullable String peer) {
    this(address, player, peer, null, null, Way.RTSP);
  }

  public Viewer admittedBy(@Nullable String ownAccount, String ownCredential) {
    return new Viewer(address, player, peer, ownAccount, ownCredential, way);
  }

  public Viewer overHttp(boolean forwarded) {
    return new Viewer(
        address, player, peer, account, credential, forwarded ? Way.FORWARDED : Way.HTTP);
  }
}
