package org.lamina.node.webcache.serve;

import java.io.IOException;
import java.time.Clock;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.rules.CacheRules;
import org.lamina.node.webcache.rules.ConditionalReply;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.ResponseHead;
import org.lamina.node.webcache.rules.StaleLimit;
import org.lamina.node.webcache.rules.Validators;
import org.lamina.node.webcache.rules.Variants;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.StoredResponse;
import org.lamina.node.webcache.store.WebObject;
import org.lamina.node.webcache.store.WebStore;

/**
 * Answers one request by RFC 9111, 4. The response's Cache-Status header says how (RFC 9211).
 *
 * @param name under which the object is stored
 * @param source the origin's URL
 */
record CacheLookup(
    WebRequest request,
    WebName name,
    String source,
    OriginRequest originRequest,
    WebStore store,
    SharedDownloads downloads,
    Clock clock) {
  /** RFC 5861, 4. */
  private static final Set<Integer> DOWN = Set.of(500, 502, 503, 504);

  /** An answer from the disk or from others' transfers, if they suffice. */
  Optional<WebResponse> withoutOrigin(boolean waited) {
    StoredResponse copy = find();
    if (copy == null) {
      return Optional.empty();
    }
    try {
      ResponseHead head = copy.object().head();
      if (!CacheRules.suffices(request.fields(), head, clock.instant())) {
        return Optional.empty();
      }
      String collapsed = "fwd=miss; collapsed";
      return fromDisk(copy, head, waited ? collapsed : "hit" + ttl(head))
          .or(
              () ->
                  CacheRules.onlyIfCached(request.fields())
                      ? Optional.empty()
                      : shared(copy, head, collapsed));
    } finally {
      store.release(copy);
    }
  }

  /** Whether the name has stored responses, and none for this request. */
  boolean lacksVariant() {
    StoredResponse copy = find();
    if (copy != null) {
      store.release(copy);
    }
    return copy == null && store.index().knows(name);
  }

  WebResponse fromOrigin() throws WebRefusal {
    StoredResponse copy = find();
    try {
      if (copy == null) {
        return fetch(store.index().knows(name) ? "fwd=vary-miss" : "fwd=uri-miss");
      }
      ResponseHead head = copy.object().head();
      return CacheRules.suffices(request.fields(), head, clock.instant())
          ? complete(copy, head, "fwd=partial")
          : validate(copy, head);
    } catch (IOException e) {
      throw OriginRequest.refusal(e);
    } finally {
      if (copy != null) {
        store.release(copy);
      }
    }
  }

  private WebResponse validate(StoredResponse copy, ResponseHead stored)
      throws IOException, WebRefusal {
    String why = CacheRules.isFresh(stored, clock.instant()) ? "fwd=request" : "fwd=stale";
    HeaderFields conditions = Validators.conditions(stored);
    boolean ours = !conditions.lines().isEmpty();
    Download download;
    try {
      download = originRequest.send(ours ? conditions : originRequest.viewersConditions());
    } catch (IOException e) {
      return staleFallback(copy, why)
          .orElseThrow(
              () ->
                  new WebRefusal(
                      504,
                      "The origin is down, and the cached object may not be used unchecked",
                      e));
    }
    ResponseHead head = download.head();
    String how = why + "; fwd-status=" + head.status();
    Optional<WebResponse> stale =
        DOWN.contains(head.status()) ? staleFallback(copy, how) : Optional.empty();
    if (stale.isPresent()) {
      download.close();
      return stale.get();
    }
    if (ours && head.status() == 304) {
      download.close();
      if (Validators.confirms(head, stored)) {
        return complete(copy, freshen(copy, stored.freshenedBy(head)), how);
      }
      store.drop(copy);
      return fetch(why);
    }
    if (!CacheRules.isVerdict(head.status())) {
      return passOn(download, why);
    }
    if (supersedes(download, copy.object())) {
      store.drop(copy);
    }
    return receive(download, why);
  }

  private ResponseHead freshen(StoredResponse copy, ResponseHead fresh) {
    if (CacheRules.mayStore(request.fields(), fresh)) {
      store.amend(
          copy, object -> object.withHead(fresh, Variants.of(originRequest.fields(), fresh)));
    } else if (!CacheRules.mayStore(HeaderFields.NONE, fresh)) {
      store.drop(copy);
    }
    return fresh;
  }

  /** RFC 9111, 4.3.3 and 4.3.5. */
  private boolean supersedes(Download download, WebObject stored) {
    ResponseHead head = download.head();
    return !request.isHead()
        || !Validators.alike(stored.head(), head)
        || (download.length() != ByteSpan.UNKNOWN && download.length() != stored.length());
  }

  private Optional<WebResponse> staleFallback(StoredResponse copy, String how) {
    ResponseHead head = copy.object().head();
    return CacheRules.standsIn(
            request.fields(),
            head,
            clock.instant(),
            () -> StaleLimit.of(head, new StoredBody(copy, store)))
        ? fromDisk(copy, head, how + ttl(head) + "; detail=origin-down")
        : Optional.empty();
  }

  /**
   * Answers from a copy that is good for this request, and fetches from the origin what the copy
   * lacks.
   */
  private WebResponse complete(StoredResponse copy, ResponseHead head, String how)
      throws IOException, WebRefusal {
    Optional<WebResponse> ready = fromDisk(copy, head, how).or(() -> shared(copy, head, how));
    if (ready.isEmpty() && CacheRules.requestAllowsStoring(request.fields(), head)) {
      try {
        ready = read(copy, head, how, CopyReader::startsTransfer);
      } catch (SliceRefused refused) {
        return passOn(refused.answer(), "fwd=partial");
      }
    }
    return ready.isPresent() ? ready.get() : fetch("fwd=partial");
  }

  private WebResponse fetch(String why) throws IOException, WebRefusal {
    return receive(originRequest.send(originRequest.viewersConditions()), why);
  }

  /** Gives the viewer an answer that is not stored, and so displaces nothing. */
  private WebResponse passOn(Download download, String why) throws WebRefusal {
    ResponseHead head = download.head().whole();
    if (head.status() == 407
        || (head.status() == 401 && !originRequest.fields().has("Authorization"))) {
      download.close();
      throw new WebRefusal(502, "The origin wants a login, and has refused or lacks the node's");
    }
    ConditionalReply reply = ConditionalReply.to(request, head, download.length());
    String how = why + "; fwd-status=" + download.head().status();
    return answer(reply, reply.fields(), how, new UncachedBody(download, reply.span()));
  }

  private WebResponse receive(Download download, String why) throws WebRefusal {
    ResponseHead head = download.head().whole();
    String how = why + "; fwd-status=" + download.head().status();
    ConditionalReply reply = ConditionalReply.to(request, head, download.length());
    var object =
        new WebObject(
            UUID.randomUUID(),
            name,
            source,
            Variants.of(originRequest.fields(), head),
            head,
            Validators.strong(head).orElse(""),
            download.length(),
            clock.instant());
    if (!isToBeStored(object, download, reply.span())) {
      return passOn(download, why);
    }
    StoredResponse copy = store.add(object, originRequest.fields());
    CopyReader reader = reader(copy, reply);
    store.release(copy);
    reader.follow(downloads.start(copy, download, reply.span().from() > 0));
    return answer(reply, reply.fields(), how + "; stored", reader);
  }

  private boolean isToBeStored(WebObject object, Download download, ByteSpan wanted) {
    long length = object.length();
    boolean whole = download.span().covers(new ByteSpan(0, length));
    boolean read = !wanted.isEmpty() && SharedDownload.contains(download, Slices.at(wanted.from()));
    return !request.isHead()
        && CacheRules.mayStore(request.fields(), object.head())
        && CacheRules.isWorthStoring(object.head())
        && download.isDelimited()
        && store.fits(length == ByteSpan.UNKNOWN ? 1 : Math.max(1, length))
        && (read || length == 0)
        && (whole || object.isResumable());
  }

  private Optional<WebResponse> fromDisk(StoredResponse copy, ResponseHead head, String how) {
    return read(copy, head, how, CopyReader::findsAllOnDisk);
  }

  private Optional<WebResponse> shared(StoredResponse copy, ResponseHead head, String how) {
    return read(copy, head, how, CopyReader::joinsTransfer);
  }

  /**
   * Tells whether a reader can get its bytes in one particular way: from disk, or from a download.
   */
  private interface Way<E extends Exception> {
    boolean isOpenTo(CopyReader reader) throws E;
  }

  private <E extends Exception> Optional<WebResponse> read(
      StoredResponse copy, ResponseHead head, String how, Way<E> way) throws E {
    ConditionalReply reply = ConditionalReply.to(request, head, copy.object().length());
    CopyReader reader = reader(copy, reply);
    boolean open = false;
    try {
      open = way.isOpenTo(reader);
    } finally {
      if (!open) {
        reader.close();
      }
    }
    String age = Long.toString(head.age(clock.instant()).toSeconds());
    return open
        ? Optional.of(answer(reply, reply.fields().with("Age", age), how, reader))
        : Optional.empty();
  }

  private CopyReader reader(StoredResponse copy, ConditionalReply reply) {
    return new CopyReader(
        copy,
        reply.span(),
        store,
        downloads,
        new Refetch(originRequest.address(), originRequest.fields()));
  }

  private @Nullable StoredResponse find() {
    return store.use(name, source, originRequest.fields()).orElse(null);
  }

  private String ttl(ResponseHead head) {
    return "; ttl=" + head.freshFor(clock.instant()).toSeconds();
  }

  private static WebResponse answer(
      ConditionalReply reply, HeaderFields fields, String how, ResponseBody body) {
    return new WebResponse(
        reply.status(), fields.appending("Cache-Status", "Lamina; " + how), body);
  }
}
