package org.lamina.node.inflow;

import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.EJB;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import jakarta.resource.ConnectionFactoryDefinition;
import jakarta.resource.spi.TransactionSupport.TransactionSupportLevel;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.LinkPace;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.PeerTraffic;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.RtspListener;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.access.AccessRules;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.LockedPlanner;
import org.lamina.node.cache.TitleLookupBean;
import org.lamina.node.diagnosis.ReasonJournal;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.snapshot.Troubled;
import org.lamina.node.viewing.ViewingBean;
import org.lamina.node.viewing.ViewingLimitsBean;

/**
 * The adapter's message endpoint; deploying it opens the RTSP port. It has no transaction, because
 * a message-driven bean returns normally even when its commit fails.
 */
@MessageDriven(
    activationConfig = {
      @ActivationConfigProperty(propertyName = "bind", propertyValue = "${MPCONFIG=lamina.bind}"),
      @ActivationConfigProperty(
          propertyName = "port",
          propertyValue = "${MPCONFIG=lamina.rtsp.port}"),
      @ActivationConfigProperty(
          propertyName = "cacheDirectory",
          propertyValue = "${MPCONFIG=lamina.cache.dir}"),
      @ActivationConfigProperty(
          propertyName = "tlsPort",
          propertyValue = "${MPCONFIG=lamina.rtsps.port:unset}"),
      @ActivationConfigProperty(
          propertyName = "certificate",
          propertyValue = "${MPCONFIG=lamina.tls.certificate:unset}"),
      @ActivationConfigProperty(
          propertyName = "key",
          propertyValue = "${MPCONFIG=lamina.tls.key:unset}"),
      @ActivationConfigProperty(
          propertyName = "trust",
          propertyValue = "${MPCONFIG=lamina.tls.trust:unset}"),
      @ActivationConfigProperty(
          propertyName = "multicast",
          propertyValue = "${MPCONFIG=lamina.multicast:unset}"),
      @ActivationConfigProperty(
          propertyName = "udpOffload",
          propertyValue = "${MPCONFIG=lamina.udp.offload:unset}")
    })
@ConnectionFactoryDefinition(
    name = "java:app/lamina/rtsp",
    interfaceName = "org.lamina.adapter.api.RtspConnectionFactory",
    resourceAdapter = "#rtsp",
    transactionSupport = TransactionSupportLevel.NoTransaction,
    minPoolSize = 16,
    maxPoolSize = 512)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class RtspInflow implements RtspListener {
  @EJB private CacheBean cache;
  @EJB private TitleLookupBean titles;
  @EJB private ViewingBean viewings;

  @EJB private ViewingLimitsBean limits;

  @EJB private AccessRules access;
  @EJB private AuditTrail audit;
  @Inject private ReasonJournal reasons;

  /** What every block of every viewing needs, with no further call through the container. */
  private record Direct(
      LockedPlanner planner,
      Function<UUID, ViewingLimits> limits,
      BiConsumer<UUID, PlayedPart> played) {}

  private @Nullable Direct direct;

  @Override
  public @Nullable Object onEvent(Event event) throws Refusal {
    return event.callOn(this);
  }

  @Override
  public Viewer admit(TitleName name, Viewer viewer, ViewerCredentials credentials) throws Refusal {
    return access.admit(name, viewer, credentials);
  }

  @Override
  public void peerRefused(InetSocketAddress address, String cause) {
    audit.refused("peer", null, address.getAddress().getHostAddress(), "the RTSP port", cause);
  }

  @Override
  public void tokenRefused(TitleName name, Viewer viewer, String cause) {
    String address = viewer.address().getAddress().getHostAddress();
    audit.refused("viewing", viewer.account(), address, name.toString(), cause);
  }

  @Override
  public Lookup lookUp(TitleName name, Viewer viewer) throws Refusal {
    return titles.lookUp(name, viewer.peer());
  }

  @Override
  public Title titleDescribed(TitleName name, Upstream upstream, Description description)
      throws Refusal {
    Title title = titles.described(name, upstream, description);
    reasons.described(title);
    return title;
  }

  @Override
  public void titleOutdated(Title title, String cause) {
    tell(planner -> planner.lookups().outdated(title, cause));
  }

  @Override
  public boolean takeSession(UUID check, String origin) {
    return ask(planner -> planner.lookups().takeSession(check, origin));
  }

  @Override
  public void returnSession(UUID check) {
    tell(planner -> planner.lookups().returnSession(check));
  }

  @Override
  public boolean isPermanent(TitleName name) {
    return ask(planner -> planner.lookups().isPermanent(name));
  }

  @Override
  public void viewingStarted(UUID viewing, Title title, Viewer viewer) throws Refusal {
    viewings.viewingStarted(viewing, title, viewer);
  }

  @Override
  public void allowMulticast(TitleName name) throws Refusal {
    if (!access.isOpen(name.origin())) {
      throw new Refusal(
          Refusal.Kind.UNSUPPORTED_TRANSPORT,
          "the origin " + name.origin() + " is not open to anyone, which a multicast would be");
    }
  }

  @Override
  public ViewingLimits limits(UUID viewing) {
    return direct().limits.apply(viewing);
  }

  @Override
  public List<Block> cachedBlocks(UUID edition) {
    return ask(planner -> planner.viewings().cachedBlocks(edition));
  }

  @Override
  public BlockSource chooseSource(BlockRequest request) throws Refusal {
    return direct().planner.decide(planner -> planner.viewings().supply(request));
  }

  @Override
  public Optional<BlockSource.Stored> fallback(BlockRequest request) throws Refusal {
    return cache.planner().decide(planner -> planner.viewings().fallback(request));
  }

  @Override
  public void played(UUID viewing, PlayedPart part) {
    direct().played.accept(viewing, part);
  }

  @Override
  public void viewingEnded(UUID viewing, DeliveryStats delivery, String cause, boolean failed) {
    viewings.viewingEnded(viewing, delivery, cause, failed);
  }

  @Override
  public void fillDescribed(long fill, long statedBitsPerSecond) {
    tell(planner -> planner.traffic().fillDescribed(fill, statedBitsPerSecond));
  }

  @Override
  public void cachingStated(long fill, Caching caching) {
    tell(planner -> planner.fills().cachingStated(fill, caching));
  }

  @Override
  public void fillMeasured(long fill, FillTraffic traffic) {
    tell(planner -> planner.traffic().fillMeasured(fill, traffic));
  }

  @Override
  public LinkPace linkUsed(String origin, @Nullable Long fill, long bytes) {
    return ask(planner -> planner.traffic().linkUsed(origin, fill, bytes));
  }

  @Override
  public void splittingCosts(long fill, double bytesPerSecond) {
    tell(planner -> planner.fills().splittingCosts(fill, bytesPerSecond));
  }

  @Override
  public void fillReached(long fill, Landmark blockStart) {
    tell(planner -> planner.fills().reached(fill, blockStart));
  }

  @Override
  public void blockFilled(long fill, Block block) {
    cache.planner().storeFilled(fill, block);
  }

  @Override
  public void blockHasAHole(BlockId block) {
    tell(planner -> planner.storage().blockHasAHole(block));
  }

  @Override
  public void blockHeldForProof(long fill) {
    tell(planner -> planner.fills().heldForProof(fill));
  }

  @Override
  public void fillLeapt(long fill, MediaTime from, MediaTime to) {
    tell(planner -> planner.fills().leapt(fill, from, to));
  }

  @Override
  public void blockNeedsRefetch(long fill, Landmark blockStart) {
    tell(planner -> planner.fills().needsRefetch(fill, blockStart));
  }

  @Override
  public void fillEnded(long fill, FillOutcome outcome) {
    tell(planner -> planner.fills().ended(fill, outcome));
  }

  @Override
  public void troubled(TitleName name, Trouble trouble) {
    reasons.note(new Troubled(name, trouble));
  }

  @Override
  public void segmentUnreadable(SegmentId segment, String cause) {
    cache.planner().dropUnreadable(segment, cause);
  }

  @Override
  public void peerConnected(String peer) {
    tell(planner -> planner.cooperation().connected(peer));
  }

  @Override
  public void peerLost(String peer, String cause) {
    tell(planner -> planner.cooperation().lost(peer, cause));
  }

  @Override
  public void peerMeasured(String peer, PeerTraffic traffic) {
    tell(planner -> planner.cooperation().measured(peer, traffic));
  }

  @Override
  public void peerReplied(String peer, long query, PeerHoldings holdings) {
    tell(planner -> planner.cooperation().replied(peer, query, holdings));
  }

  @Override
  public void blockFetched(String peer, long fetch, Block block, int layers) {
    cache.planner().storeFetched(peer, fetch, block, layers);
  }

  @Override
  public void fetchFailed(long fetch, PeerFetch.Failure failure, String cause) {
    tell(planner -> planner.cooperation().fetchFailed(fetch, failure, cause));
  }

  @Override
  public PeerHoldings peerQueried(String peer, PeerQuery query) {
    return access.admitsPeer(query.title().origin(), peer)
        ? cache.planner().replyTo(peer, query)
        : PeerHoldings.NONE;
  }

  @Override
  public Optional<Description> descriptionOf(String peer, TitleName name) {
    return access.admitsPeer(name.origin(), peer)
        ? ask(planner -> planner.peerService().descriptionOf(name))
        : Optional.empty();
  }

  @Override
  public boolean maySend(String peer, SegmentId segment) {
    return ask(planner ->
            Optional.ofNullable(planner.index().ofEdition(segment.block().edition()))
                .map(title -> title.name().origin()))
        .filter(origin -> access.admitsPeer(origin, peer))
        .isPresent();
  }

  @Override
  public void segmentSent(String peer, SegmentId segment, long bytes) {
    tell(planner -> planner.peerService().served(peer, segment, bytes));
  }

  @Override
  public boolean hasAnotherSource(BlockRequest request) {
    return ask(planner -> planner.viewings().hasAnotherWay(request));
  }

  /** Made at a viewing's first call, since the port opens before those beans have started. */
  private Direct direct() {
    if (direct == null) {
      direct = new Direct(cache.planner(), limits.reader(), viewings.playedParts());
    }
    return direct;
  }

  private void tell(Consumer<Planner> news) {
    cache.planner().tell(news);
  }

  private <T> T ask(Function<Planner, T> question) {
    return cache.planner().ask(question);
  }
}
