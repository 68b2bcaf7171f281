package org.lamina.rtsp.playout;

import java.util.ArrayList;
import java.util.List;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.payload.Role;
import org.lamina.rtsp.payload.Standalone;
import org.lamina.rtsp.rtp.RtpPacket;

/** The pictures of a block that decode by themselves. Each is one frame, or several of one time. */
final class KeyFrames {
  private KeyFrames() {}

  /** In the order of play. */
  static List<List<Frame>> of(Tracks tracks, Footage footage) {
    List<List<Frame>> pictures = new ArrayList<>();
    boolean inKey = false;
    for (Frame frame : footage.frames()) {
      if (frame.track() == tracks.lead()) {
        if (frame.role() != Role.CONTINUATION) {
          inKey = tracks.isEntry(frame) && frame.role() != Role.REFRESH;
          if (inKey) {
            pictures.add(new ArrayList<>());
          }
        }
        if (inKey) {
          pictures.get(pictures.size() - 1).add(frame);
        }
      }
    }
    return pictures;
  }

  /** The frames to send for a picture, which is so many into a review. */
  static List<Frame> alone(Tracks tracks, List<Frame> picture, int number) {
    Frame key = picture.get(0);
    if (key.role() != Role.OPEN_KEY) {
      return picture;
    }
    List<RtpPacket> packets = picture.stream().flatMap(frame -> frame.packets().stream()).toList();
    // A true IDR picture before it is likely to have a low number.
    return List.of(key.in(Standalone.of(tracks.get(key.track()), packets, 1000 + number)));
  }
}
