package org.lamina.adapter.delivery.rtsp.session;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.adapter.rtsp.MulticastTransport;
import org.lamina.media.sdp.Sdp;

/**
 * The multicast groups that the node may send to.
 *
 * @param first the lowest address, as a number
 */
public record MulticastGroups(int first, int count, int ttl) {
  private static final Pattern RANGE =
      Pattern.compile("([\\d.]{7,15})/(\\d\\d)(?: +ttl=(\\d{1,3}))?");
  private static final int MAX_GROUPS = 256;

  /** Each group has ports of its own, since a receiver hears all groups on a port that it binds. */
  private static final int FIRST_PORT = 20_000;

  /** Reads a range such as {@code 239.255.42.0/24 ttl=4}; empty if the text is none. */
  public static Optional<MulticastGroups> parse(String text) {
    Matcher range = RANGE.matcher(text.strip());
    byte[] address =
        range.matches() ? NetUtil.createByteArrayFromIpAddressString(range.group(1)) : null;
    if (address == null) {
      return Optional.empty();
    }
    int first = ByteBuffer.wrap(address).getInt();
    int bits = Integer.parseInt(range.group(2));
    int ttl = range.group(3) == null ? 1 : Integer.parseInt(range.group(3));
    return first >>> 28 == 0xe && bits >= 8 && bits <= 32 && ttl <= 255
        ? Optional.of(
            new MulticastGroups(
                first & (-1 << (32 - bits)), Math.min(MAX_GROUPS, 1 << (32 - bits)), ttl))
        : Optional.empty();
  }

  MulticastTransport transport(int index, int track) {
    String address = NetUtil.intToIpAddress(first + index);
    return new MulticastTransport(
        requireNonNull(NetUtil.createInetAddressFromIpAddressString(address)),
        ChannelPair.from(FIRST_PORT + 2 * (index * Sdp.MAX_TRACKS + track)),
        ttl,
        null);
  }
}
