package org.lamina.media.movie;

/** A track's format, as SDP names it. */
public record TrackFormat(String rtpmap, String parameters, SampleLayout layout) {
  public String kind() {
    return layout.video() ? "video" : "audio";
  }
}
