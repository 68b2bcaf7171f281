package org.lamina.node.webcache.serve;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.time.Clock;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.fetch.FutureSteps;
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
    SliceLoader loader,
    Executor workers,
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

  /** Fails with a {@link WebRefusal} if the origin gives no usable answer. */
  CompletableFuture<WebResponse> fromOrigin() {
    StoredResponse copy = find();
    CompletableFuture<WebResponse> answer =
        copy == null
            ? fetch(store.index().knows(name) ? "fwd=vary-miss" : "fwd=uri-miss")
            : FutureSteps.start(() -> withCopy(copy))
                .whenComplete((response, failure) -> store.release(copy));
    return FutureSteps.recover(
        answer, IOException.class, cause -> failedFuture(OriginRequest.refusal(cause)));
  }

  private CompletableFuture<WebResponse> withCopy(StoredResponse copy) {
    ResponseHead head = copy.object().head();
    return CacheRules.suffices(request.fields(), head, clock.instant())
        ? complete(copy, head, "fwd=partial")
        : validate(copy, head);
  }

  private CompletableFuture<WebResponse> validate(StoredResponse copy, ResponseHead stored) {
    String why = CacheRules.isFresh(stored, clock.instant()) ? "fwd=request" : "fwd=stale";
    HeaderFields conditions = Validators.conditions(stored);
    boolean ours = !conditions.lines().isEmpty();
    CompletableFuture<Download> sent =
        originRequest.send(ours ? conditions : originRequest.viewersConditions());
    return sent.handle((download, failure) -> Optional.ofNullable(failure))
        .thenCompose(
            failure ->
                failure.isEmpty()
                    ? validated(copy, stored, sent.join(), ours, why)
                    : unvalidated(copy, FutureSteps.cause(failure.get()), why));
  }

  private CompletableFuture<WebResponse> unvalidated(
      StoredResponse copy, Throwable cause, String why) {
    if (!(cause instanceof IOException)) {
      return failedFuture(cause);
    }
    String refusal = "The origin is down, and the cached object may not be used unchecked";
    return staleFallback(copy, why)
        .map(CompletableFuture::completedFuture)
        .orElseGet(() -> failedFuture(new WebRefusal(504, refusal, cause)));
  }

  /** {@code ours} says that the request had the cache's conditions, and not the viewer's. */
  private CompletableFuture<WebResponse> validated(
      StoredResponse copy, ResponseHead stored, Download download, boolean ours, String why) {
    ResponseHead head = download.head();
    String how = why + "; fwd-status=" + head.status();
    Optional<WebResponse> stale =
        DOWN.contains(head.status()) ? staleFallback(copy, how) : Optional.empty();
    if (stale.isPresent()) {
      download.close();
      return completedFuture(stale.get());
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
  private CompletableFuture<WebResponse> complete(
      StoredResponse copy, ResponseHead head, String how) {
    Optional<WebResponse> ready = fromDisk(copy, head, how).or(() -> shared(copy, head, how));
    if (ready.isPresent()) {
      return completedFuture(ready.get());
    }
    if (!CacheRules.requestAllowsStoring(request.fields(), head)) {
      return fetch("fwd=partial");
    }
    ConditionalReply reply = ConditionalReply.to(request, head, copy.object().length());
    CopyReader reader = reader(copy, reply);
    return FutureSteps.recover(
        FutureSteps.start(reader::startsTransfer)
            .whenComplete(
                (started, failure) -> {
                  if (failure != null || !started) {
                    reader.close(false);
                  }
                })
            .thenCompose(
                started ->
                    started
                        ? completedFuture(aged(reply, head, how, reader))
                        : fetch("fwd=partial")),
        SliceRefused.class,
        refused -> passOn(refused.answer(), "fwd=partial"));
  }

  private CompletableFuture<WebResponse> fetch(String why) {
    return originRequest
        .send(originRequest.viewersConditions())
        .thenCompose(download -> receive(download, why));
  }

  /** Gives the viewer an answer that is not stored, and so displaces nothing. */
  private CompletableFuture<WebResponse> passOn(Download download, String why) {
    ResponseHead head = download.head().whole();
    if (head.status() == 407
        || (head.status() == 401 && !originRequest.fields().has("Authorization"))) {
      download.close();
      return failedFuture(
          new WebRefusal(502, "The origin wants a login, and has refused or lacks the node's"));
    }
    ConditionalReply reply = ConditionalReply.to(request, head, download.length());
    String how = why + "; fwd-status=" + download.head().status();
    return completedFuture(
        answer(reply, reply.fields(), how, new UncachedBody(download, reply.span())));
  }

  private CompletableFuture<WebResponse> receive(Download download, String why) {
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
    return completedFuture(answer(reply, reply.fields(), how + "; stored", reader));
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

  /** {@code canRead} tells whether a reader gets its bytes in one way: from disk, or a download. */
  private Optional<WebResponse> read(
      StoredResponse copy, ResponseHead head, String how, Predicate<CopyReader> canRead) {
    ConditionalReply reply = ConditionalReply.to(request, head, copy.object().length());
    CopyReader reader = reader(copy, reply);
    boolean open = false;
    try {
      open = canRead.test(reader);
    } finally {
      if (!open) {
        reader.close(false);
      }
    }
    return open ? Optional.of(aged(reply, head, how, reader)) : Optional.empty();
  }

  private WebResponse aged(
      ConditionalReply reply, ResponseHead head, String how, CopyReader reader) {
    String age = Long.toString(head.age(clock.instant()).toSeconds());
    return answer(reply, reply.fields().with("Age", age), how, reader);
  }

  private CopyReader reader(StoredResponse copy, ConditionalReply reply) {
    return new CopyReader(
        copy,
        reply.span(),
        store,
        downloads,
        loader,
        workers,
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
