package org.lamina.media.fmp4;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Deque;

/** Writes nested boxes. Each {@link #open} has its {@link #close}, which enters the box's size. */
final class BoxWriter {
  private final ByteBuf out = Unpooled.buffer(1024);
  private final Deque<Integer> starts = new ArrayDeque<>();

  BoxWriter open(String type) {
    starts.push(out.writerIndex());
    return u32(0).text(type);
  }

  BoxWriter open(String type, int version, int flags) {
    return open(type).u32(version << 24 | flags);
  }

  BoxWriter close() {
    int start = starts.pop();
    out.setInt(start, out.writerIndex() - start);
    return this;
  }

  BoxWriter u8(int value) {
    out.writeByte(value);
    return this;
  }

  BoxWriter u16(int value) {
    out.writeShort(value);
    return this;
  }

  BoxWriter u32(int value) {
    out.writeInt(value);
    return this;
  }

  BoxWriter u64(long value) {
    out.writeLong(value);
    return this;
  }

  BoxWriter zeros(int count) {
    out.writeZero(count);
    return this;
  }

  BoxWriter text(String ascii) {
    return bytes(ascii.getBytes(US_ASCII));
  }

  BoxWriter bytes(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  int position() {
    return out.writerIndex();
  }

  void set32(int position, int value) {
    out.setInt(position, value);
  }

  byte[] toArray() {
    return ByteBufUtil.getBytes(out);
  }
}
