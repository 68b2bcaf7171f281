package org.lamina.adapter.delivery.rtsp.session;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.adapter.delivery.peer.PeerAcceptor;
import org.lamina.adapter.lookup.TitleRequest;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.media.Refusal;

/**
 * Reads from one connection's requests who asks, and for which title.
 *
 * @param address where the requests come from
 */
record RequestReader(
    InetSocketAddress address,
    InetSocketAddress local,
    OriginRegistry origins,
    ViaHeader via,
    PeerAcceptor peers) {
  /** The address, as the log has it. */
  String sender() {
    return NetUtil.toSocketAddressString(address);
  }

  /** The nodes that a request has passed; none if it is a player's own. */
  List<String> hops(Request request) throws Refusal {
    return via.hops(request.headers());
  }

  TitleUrl url(Request request) throws Refusal {
    return TitleUrl.parse(request.url(), origins, local);
  }

  /** A text as it may stand in the log or in an answer, without tokens. */
  String printable(String text) {
    return Printable.of(origins.hideTokens(text));
  }

  TitleRequest titleRequest(TitleUrl url, Request request) throws Refusal {
    return new TitleRequest(
        url.name(), url.path(), viewer(request), credentials(request), hops(request));
  }

  static ViewerCredentials credentials(Request request) {
    return new ViewerCredentials(
        request.method(),
        request.url(),
        TitleUrl.signature(request.url()),
        request.headers().first("Authorization").orElse(null));
  }

  Viewer viewer(Request request) {
    return new Viewer(
        address,
        request.headers().first("User-Agent").orElse(""),
        registeredPeer(request.headers()).orElse(null));
  }

  /** The peer that has proved a request to be its own. */
  Optional<String> registeredPeer(Headers request) {
    return request
        .first(ViaHeader.PASS)
        .flatMap(pass -> peers.holderOf(pass, address.getAddress()));
  }
}
