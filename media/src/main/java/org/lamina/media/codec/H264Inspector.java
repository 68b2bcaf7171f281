package org.lamina.media.codec;

import java.nio.ByteBuffer;

/** H.264 in single-unit and non-interleaved mode (RFC 6184). */
final class H264Inspector extends NalInspector {
  private static final int IDR = 5;
  private static final int SEI = 6;
  private static final int STAP_A = 24;
  private static final int FU_A = 28;
  private static final int RECOVERY_POINT = 6;
  private static final int B_SLICE = 1;
  private static final int I_SLICE = 2;

  private boolean recoveryPoint;

  H264Inspector() {
    super(1, 0x1f, STAP_A, FU_A);
  }

  @Override
  boolean isSlice(int type) {
    return type >= 1 && type <= IDR;
  }

  @Override
  void unit(int type, ByteBuffer header, ByteBuffer body) {
    if (type == SEI) {
      recoveryPoint |= hasRecoveryPoint(body);
    } else if (isSlice(type)) {
      slice(type, (header.get(0) & 0x60) != 0, body.get(0) & 0xff);
    }
  }

  /** A picture's first slice opens with the bit 1 for macroblock 0, then its Exp-Golomb type. */
  private void slice(int type, boolean referenced, int firstByte) {
    if (firstByte < 0x80) {
      picture(FrameRole.CONTINUATION, false);
      return;
    }
    int bits = firstByte & 0x7f;
    int zeros = Math.min(3, Integer.numberOfLeadingZeros(bits) - 25);
    int sliceType = ((bits >> (6 - 2 * zeros)) - 1) % 5;
    if (type == IDR || (recoveryPoint && referenced && sliceType == I_SLICE)) {
      picture(type == IDR ? FrameRole.KEY : FrameRole.OPEN_KEY, false);
    } else if (recoveryPoint && referenced) {
      picture(FrameRole.REFRESH, false);
    } else {
      picture(referenced ? FrameRole.REFERENCE : FrameRole.DISPOSABLE, sliceType == B_SLICE);
    }
  }

  /** Walks the messages of an SEI unit; each has a type and a size in runs of 0xff. */
  private static boolean hasRecoveryPoint(ByteBuffer body) {
    while (body.remaining() > 2) {
      if (readRun(body) == RECOVERY_POINT) {
        return true;
      }
      int zeros = 0;
      for (int left = readRun(body); left > 0 && body.hasRemaining(); ) {
        byte next = body.get();
        boolean emulationPrevention = zeros >= 2 && next == 3;
        zeros = next == 0 ? zeros + 1 : 0;
        left -= emulationPrevention ? 0 : 1;
      }
    }
    return false;
  }

  private static int readRun(ByteBuffer body) {
    int value = 0;
    for (int next = 0xff; next == 0xff && body.hasRemaining(); value += next) {
      next = body.get() & 0xff;
    }
    return value;
  }
}
