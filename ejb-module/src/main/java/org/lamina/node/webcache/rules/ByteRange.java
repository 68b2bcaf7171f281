package org.lamina.node.webcache.rules;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The one range of a Range field (RFC 9110, 14.1.2). */
public sealed interface ByteRange {
  Pattern FORM = Pattern.compile("(?i)bytes=[ \\t]*(\\d*)-(\\d+)?");

  /** Larger than any object, and small enough to add to. */
  long FAR = 1L << 60;

  /** Empty if there is none, several, or a malformed one: all get the whole object. */
  static Optional<ByteRange> of(HeaderFields request) {
    Matcher form = FORM.matcher(request.joined("Range"));
    if (!form.matches()) {
      return Optional.empty();
    }
    String last = form.group(2);
    if (form.group(1).isEmpty()) {
      return Optional.ofNullable(last).map(count -> new Suffix(number(count)));
    }
    ByteSpan span =
        new ByteSpan(number(form.group(1)), last == null ? ByteSpan.UNKNOWN : number(last) + 1);
    return span.isEmpty() ? Optional.empty() : Optional.of(new Between(span));
  }

  private static long number(String digits) {
    return new BigInteger(digits).min(BigInteger.valueOf(FAR)).longValue();
  }

  /** An empty span if the range cannot be satisfied. */
  ByteSpan within(long length);

  /** A Range value for all the slices that this one touches; empty for the whole object. */
  Optional<String> widenedTo(int sliceBytes);

  /** From an offset on. */
  record Between(ByteSpan span) implements ByteRange {
    @Override
    public ByteSpan within(long length) {
      return new ByteSpan(span.from(), Math.min(span.to(), length));
    }

    @Override
    public Optional<String> widenedTo(int sliceBytes) {
      long from = span.from() / sliceBytes * sliceBytes;
      if (span.to() >= FAR) {
        return from == 0
            ? Optional.empty()
            : Optional.of(new ByteSpan(from, ByteSpan.UNKNOWN).range());
      }
      return Optional.of(
          new ByteSpan(from, ((span.to() - 1) / sliceBytes + 1) * sliceBytes).range());
    }
  }

  /** The last bytes. */
  record Suffix(long count) implements ByteRange {
    @Override
    public ByteSpan within(long length) {
      return new ByteSpan(Math.max(0, length - count), length);
    }

    @Override
    public Optional<String> widenedTo(int sliceBytes) {
      return Optional.of("bytes=-" + (count + sliceBytes - 1));
    }
  }
}
