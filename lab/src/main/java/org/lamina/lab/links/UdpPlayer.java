package org.lamina.lab.links;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.lamina.lab.load.LoneViewer;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Child;

/** A player that takes a title over UDP, with its default settings, and decodes nothing. */
enum UdpPlayer {
  GSTREAMER,
  FFMPEG,
  LAB;

  String label() {
    return this == LAB ? "lab with RFC 8888" : name().toLowerCase(Locale.ROOT);
  }

  Child play(TrialRig rig, ShapedLink link, String title, Clip clip) throws IOException {
    String url = rig.url(link, title);
    List<String> command =
        switch (this) {
          case GSTREAMER -> rtspsrc(url, "", "fakesink", "fakesink");
          case FFMPEG ->
              List.of(
                  ("ffmpeg -v error -nostdin -rtsp_transport udp -i " + url + " -c copy -f null -")
                      .split(" ", -1));
          case LAB ->
              Stream.concat(Checkout.java(LoneViewer.class).stream(), Stream.of(url)).toList();
        };
    return rig.play(name().toLowerCase(Locale.ROOT), link.far(), clip, command);
  }

  /**
   * The command that has GStreamer hand each track's packets, out of its jitter buffer, to a sink.
   */
  static List<String> rtspsrc(String url, String properties, String videoSink, String audioSink)
      throws IOException {
    return List.of(
        Checkout.tool("gst-play"),
        "rtspsrc protocols=udp location=%s %s capsfilter caps=application/x-rtp,media=video ! %s async=false capsfilter caps=application/x-rtp,media=audio ! %s async=false"
            .formatted(url, properties, videoSink, audioSink));
  }
}
