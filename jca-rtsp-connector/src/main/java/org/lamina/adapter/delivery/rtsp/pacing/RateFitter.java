package org.lamina.adapter.delivery.rtsp.pacing;

import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.adapter.delivery.rtsp.congestion.TitleRate;
import org.lamina.adapter.delivery.rtsp.thinning.LayerRates;
import org.lamina.adapter.delivery.rtsp.thinning.Thinner;
import org.lamina.adapter.delivery.rtsp.transport.Route;
import org.lamina.adapter.delivery.rtsp.transport.RtpSender;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.FileStamp;

/** Fits one viewing to its route: which frames go, how far ahead, and which layers it asks for. */
final class RateFitter {
  /** Frames leave up to this long before they are due: a tick, and as much again to spare. */
  static final long LEAD = 2000L * Pacer.PERIOD_MILLIS;

  /** Below this many times the title's rate, the viewer's buffer is filled while there is time. */
  private static final int TIGHT = 3;

  private final Route route;
  private final BlockReader reader;
  private final Thinner thinner;

  /** In bytes a second; 0 unless the title is a file. */
  private final double fileRate;

  /** The bytes that the route carries in a second of the media. */
  private double rate = Rates.UNLIMITED;

  private long lead = LEAD;
  private long tickedAt = System.nanoTime();
  private long horizon;
  private long horizonAt = tickedAt;
  private int layers;
  private int lastWanted;
  private boolean asked;
  private double scale = 1;

  /** Key frames that {@link KeyFramePlay} has sent, which the thinner does not see. */
  private long scannedKeyFrames;

  /**
   * @param duration null for a live source
   */
  RateFitter(Tracks tracks, @Nullable MediaTime duration, RtpSender sender, BlockReader reader) {
    String stamp = tracks.get(tracks.lead()).parameters().getOrDefault(FileStamp.PARAMETER, "");
    fileRate = duration == null ? 0 : Rates.ofBits(FileStamp.bitsPerSecond(stamp, duration));
    this.reader = reader;
    route = sender.route();
    lastWanted = Layering.count(tracks);
    thinner = new Thinner(tracks, sender::isSetUp, route.maxLead());
  }

  /**
   * Refuses a viewing whose limits are too low for its title. Call before the first PLAY's answer.
   */
  void admit(OpenedBlock first) throws Refusal {
    route.limits().use(reader.limits());
    if (route.limits().isBounded()) {
      thinner.survey(first.frames(), first.layers());
      expectDemand();
      route.limits().admit(route.demand(), thinner.layerRates().unthinnable());
    }
  }

  /**
   * Forgets the frames that were sent before a seek or a gap.
   *
   * @param pace the media seconds that it plays each second
   */
  void restart(double pace) {
    scale = pace;
    thinner.restart();
    route.forget();
  }

  /**
   * Updates the rate, and the lead by which frames leave early. A viewing that is short of rate
   * gets the longest lead at once. Otherwise the lead changes slowly: a rate that has not been used
   * may be more than the path carries, and a pause would look like a fault.
   *
   * @param ahead how far the viewing is ahead of its clock
   */
  void tick(long now, boolean playing, long ahead) {
    route.limits().use(reader.limits());
    if (isLimited() || route.limits().isBounded()) {
      expectDemand();
    }
    route.tick(now / 1e9, playing);
    rate = route.rate() / scale;
    long most = Math.round(1e6 * route.maxLead());
    long step = (now - tickedAt) / 1000 / (isTight() ? 10 : -10);
    lead =
        isLimited() && rate < route.demand().whole()
            ? most
            : Math.max(LEAD, Math.min(Math.min(most, ahead + LEAD), lead + step));
    tickedAt = now;
  }

  /** Whatever cannot be thinned needs the rate that it is seen to take, and perhaps more. */
  private void expectDemand() {
    double sending = route.sending();
    route.expect(
        thinner.hasPictures()
            ? thinner.layerRates().demand(route.limits().granted().thins())
            : new TitleRate(sending, sending > 0 ? 2 * sending : Rates.UNLIMITED),
        thinner.layerRates().unthinnable());
  }

  boolean isLimited() {
    return Rates.isLimit(rate);
  }

  boolean isTight() {
    return isLimited() && rate < TIGHT * route.demand().whole();
  }

  /**
   * The media time up to which frames may leave now. After a stall, datagrams with no rate to hold
   * them catch up at twice real time: in one burst they would overflow a path that is wide enough.
   *
   * @param clock the media time that is due
   */
  long horizon(long clock, long now) {
    long free = clock + Math.round(scale * lead);
    boolean unpaced = route.isUdp() && !isLimited();
    horizon =
        unpaced
            ? Math.min(
                free, horizon + Math.round(2 * scale * Math.min(LEAD, (now - horizonAt) / 1000)))
            : free;
    horizonAt = now;
    return horizon;
  }

  /** The clock starts at a position. */
  void start(long position) {
    horizon = position + LEAD;
  }

  /**
   * @param late by how many microseconds the frame is past its time
   * @param batched the bytes that go before it and have not been written
   */
  boolean keeps(Frame frame, long late, int batched, Thinner.Source source) {
    double waits = (route.unsent() + batched) / rate;
    return thinner.keeps(frame, late / 1e6 + waits, rate, route.limits().granted().thins(), source);
  }

  /** Whether pictures may be left out; if not, a viewing that is short of rate runs slow. */
  boolean mayThin() {
    return reader.limits().thins();
  }

  void countKeyFrame() {
    scannedKeyFrames++;
  }

  /** How many layers to ask for. */
  int wantedLayers() {
    lastWanted =
        route.limits().granted().thins()
            ? thinner.wantedLayers(rate, route.limits().cap() / scale, fileRate)
            : thinner.wantedLayers(Rates.UNLIMITED, Rates.UNLIMITED, fileRate);
    asked = true;
    return lastWanted;
  }

  /**
   * As many layers as normal play asked for last. Before that, those of a file that its caps allow,
   * which the reader learns only with its request. The function is safe on any thread.
   */
  ToIntFunction<ViewingLimits> layersAfterASeek() {
    int last = lastWanted;
    if (asked || fileRate == 0) {
      return limits -> last;
    }
    double own = route.limits().cap();
    return limits ->
        limits.thins()
            ? LayerRates.firstReach(
                last, Math.min(own, Rates.ofBits(limits.bitsPerSecond())), fileRate)
            : last;
  }

  /** How many of a block's layers were drawn on since the last call. */
  int deliveredLayers(int present) {
    layers = thinner.takeLayers(present);
    return layers;
  }

  void retire(OpenedBlock block) {
    route.retire(block.release());
  }

  PathFit fit(int presentLayers) {
    double roundTrip = route.roundTrip();
    return new PathFit(
        route.control(),
        Rates.bits(route.sending()),
        isLimited() ? Rates.bits(rate) : null,
        Double.isNaN(roundTrip) ? null : Math.round(1e4 * roundTrip) / 10.0,
        Math.round(1e4 * route.loss()) / 1e4,
        layers == 0 ? presentLayers : layers,
        thinner.sentPictures() + scannedKeyFrames,
        thinner.droppedPictures(),
        route.retransmitted());
  }
}
