package org.lamina.media.codec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Lets a strict decoder start at the key frame of an open GOP of H.264. The GOP's first pictures
 * mark those of the GOP before as unused (section 8.2.5.4.1), and Chromium stops if it never had
 * them. Without those commands, the sliding window lets the same pictures go a little later, and
 * every picture decodes as it did.
 */
public final class OpenGopMarking {
  private static final int NON_IDR = 1;
  private static final int P_SLICE = 0;
  private static final int B_SLICE = 1;
  private static final int I_SLICE = 2;
  private static final int UNUSED_SHORT_TERM = 1;
  private static final int MAX_REFERENCES = 32;

  private final Map<Integer, H264PictureSet> pictureSets = new HashMap<>();
  private @Nullable H264Sequence sequence;
  private int keyNumber = -1;

  /** For the pictures of the GOP that a key frame starts. */
  public OpenGopMarking(AccessUnit key) {
    rewritten(key.with(key.configuration()));
    rewritten(key);
  }

  /**
   * One of the GOP's first few pictures without such commands. Empty if it has none, or has fields,
   * slice groups or long-term references.
   */
  public Optional<AccessUnit> rewritten(AccessUnit picture) {
    try {
      List<byte[]> units = picture.parts().stream().map(this::take).toList();
      return units.equals(picture.parts()) ? Optional.empty() : Optional.of(picture.with(units));
    } catch (IllegalArgumentException | IndexOutOfBoundsException unsuitable) {
      return Optional.empty();
    }
  }

  /** Returns the same array if nothing changes. */
  private byte[] take(byte[] unit) {
    var in = new BitReader(unit);
    int header = in.read(8);
    switch (header & 0x1f) {
      case H264Sequence.TYPE -> sequence = H264Sequence.read(in);
      case H264PictureSet.TYPE -> pictureSets.put(in.number(), H264PictureSet.read(in));
      default -> {}
    }
    return (header & 0x1f) == NON_IDR && (header & 0x60) != 0 ? slice(unit, in) : unit;
  }

  /** Section 7.3.3. */
  private byte[] slice(byte[] unit, BitReader in) {
    in.skipNumbers(1);
    int type = in.number() % 5;
    H264PictureSet set = pictureSets.get(in.number());
    H264Sequence sets = sequence;
    if (set == null || sets == null || type > I_SLICE) {
      throw new IllegalArgumentException("the slice's type or parameter sets are unknown");
    }
    in.skip(sets.colourPlanes() ? 2 : 0);
    int number = in.read(sets.frameNumberBits());
    keyNumber = keyNumber < 0 ? number : keyNumber;
    require(!sets.fields() || !in.flag());
    in.skip(sets.orderBits());
    in.skipNumbers(sets.orderDeltas() ? 1 : 0);
    in.skipNumbers(set.bottomOrder() && (sets.orderBits() > 0 || sets.orderDeltas()) ? 1 : 0);
    in.skipNumbers(set.redundant() ? 1 : 0);
    if (type != I_SLICE) {
      skipReferences(in, type, set, sets.chromaFormat() != 0 && !sets.colourPlanes());
    }
    int marking = in.position();
    List<Integer> all = unusedPictures(in);
    int sinceKey = Math.floorMod(number - keyNumber, 1 << sets.frameNumberBits());
    List<Integer> kept = all.stream().filter(distance -> distance <= sinceKey).toList();
    return kept.equals(all) ? unit : write(unit, marking, kept, in, type, set);
  }

  /** The lists' lengths, their modifications (section 7.3.3.1) and weights (section 7.3.3.2). */
  private static void skipReferences(BitReader in, int type, H264PictureSet set, boolean chroma) {
    boolean twoLists = type == B_SLICE;
    in.skip(twoLists ? 1 : 0);
    boolean stated = in.flag();
    int references = stated ? in.number() + 1 : set.earlierReferences();
    references += !twoLists ? 0 : stated ? in.number() + 1 : set.laterReferences();
    require(references > 0 && references <= 2 * MAX_REFERENCES);
    for (int list = twoLists ? 2 : 1; list > 0; list--) {
      if (in.flag()) {
        while (in.number() != 3) {
          in.skipNumbers(1);
        }
      }
    }
    if (type == P_SLICE ? set.weightsOfP() : set.weightsOfB()) {
      in.skipNumbers(chroma ? 2 : 1);
      for (int i = 0; i < references; i++) {
        in.skipNumbers(in.flag() ? 2 : 0);
        in.skipNumbers(chroma && in.flag() ? 4 : 0);
      }
    }
  }

  /** How many frames back each picture is that the slice marks as unused (section 7.3.3.3). */
  private static List<Integer> unusedPictures(BitReader in) {
    List<Integer> distances = new ArrayList<>();
    for (int operation = in.flag() ? in.number() : 0; operation != 0; operation = in.number()) {
      require(operation == UNUSED_SHORT_TERM && distances.size() < MAX_REFERENCES);
      distances.add(in.number() + 1);
      require(distances.get(distances.size() - 1) > 0);
    }
    return distances;
  }

  /** {@code rest} has read up to the end of the marking, which starts at a bit of the unit. */
  private static byte[] write(
      byte[] unit,
      int marking,
      List<Integer> unused,
      BitReader rest,
      int type,
      H264PictureSet set) {
    var out = new BitWriter();
    copy(new BitReader(unit), marking, out);
    out.write(unused.isEmpty() ? 0 : 1, 1);
    for (int distance : unused) {
      out.number(UNUSED_SHORT_TERM);
      out.number(distance - 1);
    }
    if (!unused.isEmpty()) {
      out.number(0);
    }
    if (set.cabac()) {
      if (type != I_SLICE) {
        out.number(rest.number());
      }
      out.number(rest.number());
      int filter = set.deblocking() ? rest.number() : -1;
      if (filter >= 0) {
        out.number(filter);
      }
      if (filter == 0 || filter == 2) {
        out.number(rest.number());
        out.number(rest.number());
      }
      rest.align();
      out.align(1);
    }
    copy(rest, rest.untilLastOne(), out);
    out.align(0);
    return out.toArray();
  }

  private static void copy(BitReader in, int bits, BitWriter out) {
    for (int left = bits; left > 0; left -= 8) {
      out.write(in.read(Math.min(8, left)), Math.min(8, left));
    }
  }

  private static void require(boolean readable) {
    if (!readable) {
      throw new IllegalArgumentException("the slice cannot be rewritten");
    }
  }
}
