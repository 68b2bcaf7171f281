package org.lamina.lab.load;

/** How RTP reaches a viewer. */
public enum Transport {
  TCP,
  UDP
}
