package org.lamina.adapter.peer;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;

/**
 * The head of an interleaved packet that carries a piece of a segment.
 *
 * @param total the bytes of the segment's file; 0 if the sending node does not have it
 */
public record SegmentChunk(SegmentId segment, int total, int offset) {
  public static final int HEAD = 29;

  /** Leaves the piece itself readable. */
  public static SegmentChunk read(ByteBuf packet) {
    if (packet.readableBytes() < HEAD) {
      throw new IllegalArgumentException("a packet is too short");
    }
    BlockId block = new BlockId(new UUID(packet.readLong(), packet.readLong()), packet.readInt());
    return new SegmentChunk(
        new SegmentId(block, packet.readUnsignedByte()), packet.readInt(), packet.readInt());
  }

  public ByteBuf frame(ByteBufAllocator allocator, ByteBuffer whole, int length) {
    UUID edition = segment.block().edition();
    return allocator
        .buffer(4 + HEAD + length)
        .writeByte('$')
        .writeByte(0)
        .writeShort(HEAD + length)
        .writeLong(edition.getMostSignificantBits())
        .writeLong(edition.getLeastSignificantBits())
        .writeInt(segment.block().number())
        .writeByte(segment.layer())
        .writeInt(total)
        .writeInt(offset)
        .writeBytes(whole.slice(offset, length));
  }
}
