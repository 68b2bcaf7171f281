package org.lamina.node.settings;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A block of IPv4 or IPv6 addresses (RFC 4632). Reading one never asks DNS. */
record Cidr(InetAddress base, int length) {
  /** No leading zeros, which some programs read as octal. */
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

  private static final Pattern FORM =
      Pattern.compile(
          "(?:((?:"
              + OCTET
              + "\\.){3}"
              + OCTET
              + ")|([0-9A-Fa-f]*:[0-9A-Fa-f:.]+))(?:/(\\d{1,3}))?");

  private static final String EXPECTED =
      "it must start with a network such as 10.1.0.0/16 or fd00::/8, or one address";

  static Cidr parse(Clause clause) {
    Matcher form = FORM.matcher(clause.subject());
    if (!form.matches()) {
      throw clause.invalid(EXPECTED);
    }
    boolean six = form.group(1) == null;
    InetAddress base;
    try {
      // In brackets, what is no IPv6 literal is refused and not looked up.
      base = InetAddress.getByName(six ? "[" + form.group(2) + "]" : form.group(1));
    } catch (UnknownHostException e) {
      throw clause.invalid(EXPECTED);
    }
    int bits = bits(base);
    if (six && bits == 32) {
      throw clause.invalid("write an IPv4 network in its own form, such as 10.1.0.0/16");
    }
    int length = form.group(3) == null ? bits : Integer.parseInt(form.group(3));
    if (length > bits) {
      throw clause.invalid("the prefix length must be from 0 to " + bits);
    }
    int lowest = number(base).getLowestSetBit();
    if (lowest >= 0 && lowest < bits - length) {
      throw clause.invalid("the address has bits set beyond its first " + length);
    }
    return new Cidr(base, length);
  }

  boolean contains(InetAddress address) {
    return bits(address) == bits(base)
        && number(address).xor(number(base)).bitLength() <= bits(base) - length;
  }

  @Override
  public String toString() {
    return base.getHostAddress().replaceFirst("(^0)?(:0)+$", "::") + "/" + length;
  }

  private static int bits(InetAddress address) {
    return address.getAddress().length * Byte.SIZE;
  }

  private static BigInteger number(InetAddress address) {
    return new BigInteger(1, address.getAddress());
  }
}
