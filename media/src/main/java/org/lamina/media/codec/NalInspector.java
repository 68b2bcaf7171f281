package org.lamina.media.codec;

import java.nio.ByteBuffer;

/** What H.264 and H.265 share: NAL units sent singly, aggregated or in fragments. */
abstract sealed class NalInspector extends FrameInspector permits H264Inspector, H265Inspector {
  private final int headerLength;

  NalInspector(int headerLength) {
    this.headerLength = headerLength;
  }

  final int headerLength() {
    return headerLength;
  }

  /** The type in the NAL unit header that starts with this byte. */
  abstract int type(byte first);

  abstract boolean isAggregate(int type);

  abstract boolean isFragment(int type);

  abstract int fragmentedType(byte fragmentHeader);

  abstract boolean isSlice(int type);

  /** Takes the start of a NAL unit: its header, and what follows that. */
  abstract void unit(int type, ByteBuffer header, ByteBuffer body);

  @Override
  public final void inspect(ByteBuffer payload) {
    int end = payload.limit();
    if (end <= headerLength) {
      return;
    }
    int type = type(payload.get(0));
    if (isAggregate(type)) {
      aggregate(payload);
    } else if (isFragment(type)) {
      byte fragmentHeader = payload.get(headerLength);
      part(fragmentedType(fragmentHeader), payload, headerLength + 1, fragmentHeader < 0);
    } else {
      part(type, payload, headerLength, true);
    }
  }

  private void aggregate(ByteBuffer payload) {
    for (int at = headerLength; at + 2 <= payload.limit(); ) {
      int length = Short.toUnsignedInt(payload.getShort(at));
      at += 2;
      if (length > payload.limit() - at) {
        return;
      }
      if (length > headerLength) {
        part(type(payload.get(at)), payload.slice(at, length), headerLength, true);
      }
      at += length;
    }
  }

  private void part(int type, ByteBuffer bytes, int bodyStart, boolean starts) {
    if (starts && bodyStart < bytes.limit()) {
      unit(type, bytes, bytes.slice(bodyStart, bytes.limit() - bodyStart));
    }
    if (isSlice(type)) {
      digest(bytes, bodyStart, bytes.limit());
    }
  }
}
