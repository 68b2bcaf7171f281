package org.lamina.adapter.rtsp;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.rtp.ParameterList;

/**
 * Where one track is multicast over IPv4, as a Transport header has it (RFC 2326 section 12.39).
 */
public record MulticastTransport(
    InetAddress group, ChannelPair ports, int ttl, @Nullable Integer ssrc) {
  /** What a client asks with; the server chooses the rest. */
  public static final String REQUEST = "RTP/AVP;multicast";

  private static final Pattern FIRST_CHOICE =
      Pattern.compile("(?is)\\s*+RTP/AVPF?(/UDP)?\\s*+;([^,]*;)?\\s*+multicast\\s*+([;,].*)?");

  public static boolean isPreferred(String header) {
    return FIRST_CHOICE.matcher(header).matches();
  }

  /** Empty unless the answer names a group by its number, and its ports. */
  public static Optional<MulticastTransport> parse(String answer) {
    Map<String, String> parameters = ParameterList.parse(answer);
    InetAddress group =
        NetUtil.createInetAddressFromIpAddressString(parameters.getOrDefault("destination", ""));
    String ttl = parameters.getOrDefault("ttl", "");
    return ChannelPair.parse(parameters.getOrDefault("port", ""), 1, 65535)
        .filter(ports -> group instanceof Inet4Address && group.isMulticastAddress())
        .map(
            ports ->
                new MulticastTransport(
                    requireNonNull(group),
                    ports,
                    ttl.matches("\\d{1,3}") ? Integer.parseInt(ttl) : 1,
                    TransportHeader.ssrc(parameters)));
  }

  @Override
  public String toString() {
    return "%s;destination=%s;port=%s;ttl=%d%s"
        .formatted(
            REQUEST,
            group.getHostAddress(),
            ports,
            ttl,
            ssrc == null ? "" : ";ssrc=%08X".formatted(ssrc));
  }
}
