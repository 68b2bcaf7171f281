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
 */
public record Viewer(
    InetSocketAddress address,
    String player,
    @Nullable String peer,
    @Nullable String account,
    @Nullable String credential) {
  /** What a node's own sessions at its origins give as their player. */
  public static final String NODE = "Lamina";

  public Viewer(InetSocketAddress address, String player) {
    this(address, player, null);
  }

  public Viewer(InetSocketAddress address, String player, @Nullable String peer) {
    this(address, player, peer, null, null);
  }

  public Viewer admittedBy(@Nullable String ownAccount, String ownCredential) {
    return new Viewer(address, player, peer, ownAccount, ownCredential);
  }
}
