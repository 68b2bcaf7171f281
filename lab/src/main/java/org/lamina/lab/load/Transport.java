package org.lamina.lab.load;

/** How RTP reaches a viewer. */
public enum Transport {
  TCP,
  UDP,

  /** UDP, with receiver reports and an acknowledgement of each packet (RFC 8888). */
  UDP_FEEDBACK
}
