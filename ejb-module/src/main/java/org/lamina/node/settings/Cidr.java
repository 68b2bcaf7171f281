package org.lamina.node.settings;

import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressNetwork.IPAddressGenerator;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.IPAddressStringParameters;
import java.net.InetAddress;

/** A block of IPv4 or IPv6 addresses (RFC 4632). Reading one never asks DNS. */
record Cidr(IPAddress block, int length) {
  private static final IPAddressGenerator ADDRESSES = new IPAddressGenerator();

  /** No short forms, ranges or leading zeros, which programs read in different ways. */
  private static final IPAddressStringParameters STRICT =
      new IPAddressStringParameters.Builder()
          .allowEmpty(false)
          .allowAll(false)
          .allowSingleSegment(false)
          .allow_inet_aton(false)
          .setRangeOptions(IPAddressStringParameters.RangeParameters.NO_RANGE)
          .getIPv4AddressParametersBuilder()
          .allowLeadingZeros(false)
          .getParentBuilder()
          .getIPv6AddressParametersBuilder()
          .allowZone(false)
          .getParentBuilder()
          .toParams();

  static Cidr parse(Clause clause) {
    String[] parts = clause.subject().split("/", 2);
    IPAddress base = new IPAddressString(parts[0], STRICT).getAddress();
    if (base == null || (parts.length > 1 && !parts[1].matches("\\d{1,3}"))) {
      throw clause.invalid(
          "it must start with a network such as 10.1.0.0/16 or fd00::/8, or one address");
    }
    if (base.isIPv6() && base.toIPv6().isIPv4Mapped()) {
      throw clause.invalid("write an IPv4 network in its own form, such as 10.1.0.0/16");
    }
    int length = parts.length > 1 ? Integer.parseInt(parts[1]) : base.getBitCount();
    if (length > base.getBitCount()) {
      throw clause.invalid("the prefix length must be from 0 to " + base.getBitCount());
    }
    IPAddress block = base.toPrefixBlock(length);
    if (!block.getLower().equals(base)) {
      throw clause.invalid("the address has bits set beyond its first " + length);
    }
    return new Cidr(block, length);
  }

  boolean contains(InetAddress address) {
    return block.contains(ADDRESSES.from(address.getAddress()));
  }

  @Override
  public String toString() {
    return block.toCanonicalString();
  }
}
