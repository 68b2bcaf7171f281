package org.lamina.media.codec;

import java.nio.ByteBuffer;

/** What H.264 and H.265 share: NAL units sent singly, aggregated or in fragments. */
abstract sealed class NalInspector extends FrameInspector permits H264Inspector, H265Inspector {
  private final int headerLength;
  private final int typeMask;
  private final int aggregateType;
  private final int fragmentType;

  NalInspector(int headerLength, int typeMask, int aggregateType, int fragmentType) {
    this.headerLength = headerLength;
    this.typeMask = typeMask;
    this.aggregateType = aggregateType;
    this.fragmentType = fragmentType;
  }

  final int headerLength() {
    return headerLength;
  }

  /** The type in the NAL unit header that starts with this byte. */
  final int type(byte first) {
    return (first >> typeShift()) & typeMask;
  }

  /** A copy of the NAL unit header at index 0, with another type. */
  final byte[] header(ByteBuffer unit, int type) {
    byte[] header = new byte[headerLength];
    unit.get(0, header);
    header[0] = (byte) ((header[0] & ~(typeMask << typeShift())) | type << typeShift());
    return header;
  }

  /** H.265's longer header has a bit of its layer after the type. */
  private int typeShift() {
    return headerLength - 1;
  }

  final int fragmentType() {
    return fragmentType;
  }

  final boolean isAggregate(byte first) {
    return type(first) == aggregateType;
  }

  final boolean isFragment(byte first) {
    return type(first) == fragmentType;
  }

  /** The type of the unit that a payload is a fragment of. */
  final int fragmentedType(ByteBuffer fragment) {
    return fragment.get(headerLength) & typeMask;
  }

  abstract boolean isSlice(int type);

  /** Takes the start of a NAL unit: its header, and what follows that. */
  abstract void unit(int type, ByteBuffer header, ByteBuffer body);

  @Override
  public final void inspect(ByteBuffer payload) {
    if (payload.limit() <= headerLength) {
      return;
    }
    byte first = payload.get(0);
    if (isAggregate(first)) {
      aggregate(payload);
    } else if (isFragment(first)) {
      part(fragmentedType(payload), payload, headerLength + 1, payload.get(headerLength) < 0);
    } else {
      part(type(first), payload, headerLength, true);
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
