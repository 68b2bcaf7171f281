package org.lamina.adapter.rtsp;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.media.rtp.ParameterList;

/**
 * One unicast RTP/AVP choice of a Transport header (RFC 2326 section 12.39). A {@code destination}
 * is not read: media goes only to the address that asked for it.
 *
 * @param feedback whether the profile is RTP/AVPF (RFC 4585)
 */
public record TransportHeader(
    boolean tcp,
    @Nullable ChannelPair channels,
    @Nullable ChannelPair clientPorts,
    @Nullable ChannelPair serverPorts,
    @Nullable Integer ssrc,
    boolean feedback) {
  public static TransportHeader interleaved(ChannelPair channels, @Nullable Integer ssrc) {
    return new TransportHeader(true, channels, null, null, ssrc, false);
  }

  public static TransportHeader udp(
      ChannelPair clientPorts, @Nullable ChannelPair serverPorts, @Nullable Integer ssrc) {
    return new TransportHeader(false, null, clientPorts, serverPorts, ssrc, false);
  }

  /** The same in the profile that was asked for. */
  public TransportHeader answering(TransportHeader asked) {
    return new TransportHeader(tcp, channels, clientPorts, serverPorts, ssrc, asked.feedback);
  }

  /** The choices that Lamina can serve, in the header's order. */
  public static List<TransportHeader> parse(String header) {
    return Arrays.stream(header.split(",", 0))
        .flatMap(choice -> parseChoice(choice).stream())
        .toList();
  }

  private static Optional<TransportHeader> parseChoice(String choice) {
    String[] parts = choice.toLowerCase(Locale.ROOT).split(";", 2);
    String protocol = parts[0].strip();
    Map<String, String> parameters = ParameterList.parse(parts.length > 1 ? parts[1] : "");
    if (!protocol.matches("rtp/avpf?(/udp|/tcp)?")
        || parameters.containsKey("multicast")
        || !parameters.getOrDefault("mode", "play").contains("play")) {
      return Optional.empty();
    }
    ChannelPair channels =
        ChannelPair.parse(parameters.getOrDefault("interleaved", ""), 0, 255).orElse(null);
    if (parameters.containsKey("interleaved") && channels == null) {
      return Optional.empty();
    }
    return Optional.of(
        new TransportHeader(
            protocol.endsWith("/tcp") || channels != null,
            channels,
            ChannelPair.parse(parameters.getOrDefault("client_port", ""), 1, 65535).orElse(null),
            ChannelPair.parse(parameters.getOrDefault("server_port", ""), 1, 65535).orElse(null),
            ssrc(parameters),
            protocol.startsWith("rtp/avpf")));
  }

  static @Nullable Integer ssrc(Map<String, String> parameters) {
    String ssrc = parameters.getOrDefault("ssrc", "");
    return ssrc.matches("\\p{XDigit}{1,8}") ? Integer.parseUnsignedInt(ssrc, 16) : null;
  }

  @Override
  public String toString() {
    return (feedback ? "RTP/AVPF" : "RTP/AVP")
        + (tcp ? "/TCP" : "")
        + ";unicast"
        + (channels == null ? "" : ";interleaved=" + channels)
        + (clientPorts == null ? "" : ";client_port=" + clientPorts)
        + (serverPorts == null ? "" : ";server_port=" + serverPorts)
        + (ssrc == null ? "" : String.format(";ssrc=%08X", ssrc));
  }
}
