package org.lamina.node.cache;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.database.SqlText;
import org.lamina.node.database.TableLock;
import org.lamina.node.group.ThisMember;
import org.lamina.node.origin.KnownOrigins;
import org.lamina.node.origin.OriginRow;
import org.lamina.node.planner.snapshot.HeldTitle;

/** The record of what is on this member's disk: titles and their blocks. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class CacheTable {
  private static final Logger LOG = Logger.getLogger(CacheTable.class.getName());

  @PersistenceContext private EntityManager entities;
  @Inject private KnownOrigins known;

  /** Every title, with its blocks in rising order. */
  public List<HeldTitle> load() {
    return new CacheTableScan(entities).titles();
  }

  /** Makes the table agree with the states. The caller holds the {@code TitleLock}. */
  public void write(List<TitleState> states) {
    TableLock.ORIGINS.share(entities);
    for (TitleState state : states) {
      HeldTitle held = state.held();
      if (held != null && canRecord(held)) {
        write(held, state.blocks());
      } else {
        entities
            .createQuery("delete from TitleRow t where t.id = :id and t.member = :member")
            .setParameter("member", ThisMember.NAME)
            .setParameter("id", state.id())
            .executeUpdate();
      }
      entities.flush();
      entities.clear();
    }
  }

  /**
   * Writes, ahead of the journal and without blocks, the titles whose edition has no row yet. The
   * caller holds the {@code TitleLock}.
   */
  public void introduce(Map<UUID, Title> titles) {
    Set<UUID> recorded =
        Set.copyOf(
            entities
                .createQuery(
                    "select t.edition from TitleRow t where t.id in :ids and t.member = :member",
                    UUID.class)
                .setParameter("member", ThisMember.NAME)
                .setParameter("ids", titles.keySet())
                .getResultList());
    List<TitleState> states =
        titles.entrySet().stream()
            .filter(title -> !recorded.contains(title.getValue().edition()))
            .map(title -> new HeldTitle(title.getKey(), title.getValue(), List.of()))
            .map(held -> new TitleState(held.id(), null, held))
            .toList();
    if (!states.isEmpty()) {
      SetAsideTable.keepPinned(entities, states.stream().map(TitleState::id).toList());
    }
    write(states);
  }

  /** A title's name, from the row of any member. */
  public Optional<TitleName> name(UUID id) {
    return entities
        .createQuery("select t from TitleRow t where t.id = :id", TitleRow.class)
        .setParameter("id", id)
        .getResultList()
        .stream()
        .findFirst()
        .map(row -> new TitleName(row.origin, row.path));
  }

  /**
   * Deletes a title's rows of all members except this one and the spared ones, and tells if there
   * were any.
   */
  public boolean forgetElsewhere(UUID id, Collection<String> spared) {
    return entities
            .createQuery(
                "delete from TitleRow t where t.id = :id and t.member <> :member and t.member not in :spared")
            .setParameter("id", id)
            .setParameter("member", ThisMember.NAME)
            .setParameter("spared", spared)
            .executeUpdate()
        > 0;
  }

  private void write(HeldTitle held, @Nullable Set<Integer> numbers) {
    TitleRow old = entities.find(TitleRow.class, new TitleRow.Key(held.id(), ThisMember.NAME));
    if (old != null) {
      deleteBlocks(held.id(), old.edition.equals(held.title().edition()) ? numbers : null);
    }
    entities.merge(new TitleRow(held.id(), held.title()));
    held.blocks().forEach(block -> entities.persist(new BlockRow(held.id(), block)));
  }

  private void deleteBlocks(UUID title, @Nullable Set<Integer> numbers) {
    String all = "delete from BlockRow b where b.key.title = :title and b.key.member = :member";
    var delete =
        numbers == null
            ? entities.createQuery(all)
            : entities
                .createQuery(all + " and b.key.number in :numbers")
                .setParameter("numbers", numbers);
    delete.setParameter("title", title).setParameter("member", ThisMember.NAME).executeUpdate();
  }

  /** A title is recorded exactly or not at all: an altered path might name other footage. */
  private boolean canRecord(HeldTitle held) {
    if (!SqlText.isExact(held.title().name().path())
        || !SqlText.isExact(held.title().description().media())) {
      LOG.warning(
          "Title " + held.id() + " will not outlast a restart: its path or SDP is not valid text");
      return false;
    }
    OriginRow origin = entities.find(OriginRow.class, held.title().name().origin());
    // After a crash, a row from before the origin's URL changed would pass for footage of the new
    // URL.
    return origin != null && (ThisMember.NAME.isEmpty() || known.isCurrent(origin));
  }
}
