create table admin_change (
  id         bigint generated always as identity primary key,
  changed_at timestamptz not null default clock_timestamp(),
  member     text        not null,
  user_name  text        not null,
  address    text        not null,
  action     text        not null,
  subject    text        not null,
  before     jsonb,
  after      jsonb
);
create index admin_change_by_time on admin_change (changed_at, id);
comment on table admin_change is 'Every administrative change, written in the transaction that made it';

create table refusal (
  id        uuid primary key,
  member    text        not null,
  first_at  timestamptz not null,
  last_at   timestamptz not null,
  attempts  bigint      not null,
  kind      text        not null,
  user_name text,
  address   text        not null,
  target    text        not null,
  cause     text        not null
);
create index refusal_by_time on refusal (first_at, id);
comment on table refusal is 'Refused attempts; like ones within an hour are counted in one row';

create table retention (
  single    boolean primary key default true check (single),
  days      integer check (days between 1 and 36500),
  member    text not null default '',
  user_name text not null default '',
  address   text not null default ''
);
insert into retention default values;
comment on table retention is 'For how many days audit rows are kept, null for ever; and who said so';

-- The reports' filters. A whole path may be longer than a B-tree entry.
create index viewing_by_origin on viewing (origin, started_at);
create index viewing_by_path on viewing (left(path, 200), started_at);
create index viewing_by_address on viewing (address, started_at);
create index viewing_by_account on viewing (account, started_at) where account is not null;


-- The guards. Their search path has no schema in which the application could plant a look-alike.

create function audit_refuse() returns trigger
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
  raise insufficient_privilege
    using message = format('%s is an audit table, and takes no %s', tg_table_name, tg_op);
end
$$;

create function audit_guard_viewing() returns trigger
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
  if new.ended_at is null or (old.ended_at is not null and (new.interrupted or not old.interrupted)) then
    raise insufficient_privilege using message = 'viewing is an audit table: a row can only be closed, and only once';
  end if;
  -- Put back and not refused, since an ending that is refused would block its queue.
  new.id := old.id;
  new.run := old.run;
  new.member := old.member;
  new.origin := old.origin;
  new.path := old.path;
  new.address := old.address;
  new.port := old.port;
  new.player := old.player;
  new.started_at := old.started_at;
  new.account := coalesce(old.account, new.account);
  new.peer := coalesce(old.peer, new.peer);
  return new;
end
$$;

create function audit_guard_refusal() returns trigger
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
  if new.attempts <= old.attempts or new.last_at < old.last_at
     or to_jsonb(new) - 'attempts' - 'last_at' <> to_jsonb(old) - 'attempts' - 'last_at' then
    raise insufficient_privilege using message = 'refusal is an audit table: a row can only count more attempts';
  end if;
  return new;
end
$$;

-- Its argument says of a row of "gone" that it is older than $1.
create function audit_guard_deletion() returns trigger
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
  cutoff timestamptz;
  early  boolean;
begin
  execute format('select now() - days * interval ''24 hours'' from %I.retention', tg_table_schema) into cutoff;
  execute format('select exists (select from gone where (%s) is not true)', tg_argv[0]) into early using cutoff;
  if early then
    raise insufficient_privilege
      using message = format('%s is an audit table: only rows older than the retention can be deleted', tg_table_name);
  end if;
  return null;
end
$$;

create function audit_record_retention() returns trigger
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
  execute format('insert into %I.admin_change (member, user_name, address, action, subject, before, after)
                  values ($1, $2, $3, ''retention.put'', ''retention'', $4, $5)', tg_table_schema)
    using new.member, new.user_name, new.address,
          jsonb_build_object('days', coalesce(to_jsonb(old.days), '"for ever"')),
          jsonb_build_object('days', coalesce(to_jsonb(new.days), '"for ever"'));
  return null;
end
$$;

create trigger guard before truncate on viewing execute function audit_refuse();
create trigger guard_update before update on viewing for each row execute function audit_guard_viewing();
create trigger guard_delete after delete on viewing referencing old table as gone
  execute function audit_guard_deletion('started_at < $1 and ended_at < $1');

create trigger guard before update or truncate on admin_change execute function audit_refuse();
create trigger guard_delete after delete on admin_change referencing old table as gone
  execute function audit_guard_deletion('changed_at < $1 and action <> ''retention.put''');

create trigger guard before truncate on refusal execute function audit_refuse();
create trigger guard_update before update on refusal for each row execute function audit_guard_refusal();
create trigger guard_delete after delete on refusal referencing old table as gone
  execute function audit_guard_deletion('first_at < $1 and last_at < $1');

create trigger guard before delete or truncate on retention execute function audit_refuse();
create trigger record after update on retention for each row when (old.days is distinct from new.days)
  execute function audit_record_retention();


-- Sums over ended viewings. They name no viewer, and outlast the retention.

create table title_total (
  title_id       uuid primary key,
  origin         text        not null,
  path           text        not null,
  viewings       bigint      not null,
  bytes          bigint      not null,
  cached_bytes   bigint      not null,
  played_micros  bigint      not null,
  last_viewed_at timestamptz not null
);
create index title_total_by_viewings on title_total (viewings, title_id);
comment on table title_total is 'The rows of reports.top_titles';

create table title_month (
  month         date   not null,
  title_id      uuid   not null,
  origin        text   not null,
  path          text   not null,
  viewings      bigint not null,
  bytes         bigint not null,
  cached_bytes  bigint not null,
  played_micros bigint not null,
  primary key (title_id, month)
);
create index title_month_by_viewings on title_month (month, viewings, title_id);
create index title_month_by_origin on title_month (origin);
comment on table title_month is 'The rows of reports.top_titles_by_month';

create table quality_day (
  day              date   not null,
  origin           text   not null,
  viewings         bigint not null,
  thinned_viewings bigint not null,
  frozen_viewings  bigint not null,
  pictures         bigint not null,
  dropped_pictures bigint not null,
  startups         bigint not null,
  startup_micros   bigint not null,
  freezes          bigint not null,
  frozen_micros    bigint not null,
  played_micros    bigint not null,
  primary key (day, origin)
);
comment on table quality_day is 'The rows of reports.delivered_quality';

create function title_id(origin text, path text) returns uuid language sql stable as $$
  select encode(set_byte(set_byte(hash, 6, get_byte(hash, 6) & 15 | 48), 8, get_byte(hash, 8) & 63 | 128), 'hex')::uuid
  from decode(md5(origin || '/' || path), 'hex') as hash
$$;
comment on function title_id is 'A title''s id as the API has it: the version 3 UUID of its name';

-- Rows are taken in one order, so that no two transactions wait for each other.
create function summing(viewings text) returns text language sql immutable as $$
  select format($sql$
    insert into title_total as t
    select title_id(origin, path), origin, path, sum(sign), sum(sign * bytes), sum(sign * cached_bytes),
           sum(sign * coalesce(played_micros, 0)), max(started_at)
    from (%1$s) v where ended_at is not null group by origin, path order by 1
    on conflict (title_id) do update set
      viewings = t.viewings + excluded.viewings,
      bytes = t.bytes + excluded.bytes,
      cached_bytes = t.cached_bytes + excluded.cached_bytes,
      played_micros = t.played_micros + excluded.played_micros,
      last_viewed_at = greatest(t.last_viewed_at, excluded.last_viewed_at);

    insert into title_month as t
    select date_trunc('month', started_at at time zone 'UTC')::date, title_id(origin, path), origin, path,
           sum(sign), sum(sign * bytes), sum(sign * cached_bytes), sum(sign * coalesce(played_micros, 0))
    from (%1$s) v where ended_at is not null group by 1, origin, path order by 2, 1
    on conflict (title_id, month) do update set
      viewings = t.viewings + excluded.viewings,
      bytes = t.bytes + excluded.bytes,
      cached_bytes = t.cached_bytes + excluded.cached_bytes,
      played_micros = t.played_micros + excluded.played_micros;

    insert into quality_day as t
    select (started_at at time zone 'UTC')::date, origin, sum(sign),
           sum(case when dropped_pictures > 0 then sign else 0 end),
           sum(case when freezes > 0 then sign else 0 end),
           sum(sign * coalesce(pictures, 0)), sum(sign * coalesce(dropped_pictures, 0)),
           sum(case when startup_micros is not null then sign else 0 end), sum(sign * coalesce(startup_micros, 0)),
           sum(sign * coalesce(freezes, 0)), sum(sign * coalesce(frozen_micros, 0)),
           sum(sign * coalesce(played_micros, 0))
    from (%1$s) v where ended_at is not null group by 1, 2 order by 1, 2
    on conflict (day, origin) do update set
      viewings = t.viewings + excluded.viewings,
      thinned_viewings = t.thinned_viewings + excluded.thinned_viewings,
      frozen_viewings = t.frozen_viewings + excluded.frozen_viewings,
      pictures = t.pictures + excluded.pictures,
      dropped_pictures = t.dropped_pictures + excluded.dropped_pictures,
      startups = t.startups + excluded.startups,
      startup_micros = t.startup_micros + excluded.startup_micros,
      freezes = t.freezes + excluded.freezes,
      frozen_micros = t.frozen_micros + excluded.frozen_micros,
      played_micros = t.played_micros + excluded.played_micros
  $sql$, viewings)
$$;
comment on function summing is 'The statements that add a query''s viewings to the sums, each times its column sign';

create function sum_viewings() returns trigger language plpgsql set search_path from current as $$
begin
  if exists (select from added where ended_at is not null) then
    -- A true ending takes the place of an interruption.
    execute summing('select 1 as sign, * from added'
                    || case tg_op when 'UPDATE' then ' union all select -1, * from replaced' else '' end);
  end if;
  return null;
end
$$;

create trigger sum_insert after insert on viewing referencing new table as added
  execute function sum_viewings();
create trigger sum_update after update on viewing referencing old table as replaced new table as added
  execute function sum_viewings();

do $$ begin execute summing('select 1 as sign, * from viewing'); end $$;


-- The application reads these views, and so needs no right to create a schema or a role.

create view report_viewings as
select id, started_at, ended_at, origin, path, account, address, port, player, transport, bytes, cached_bytes,
       round(played_micros / 1e6, 3) as played_seconds, round(position_micros / 1e6, 3) as position_seconds,
       thinned, pictures, dropped_pictures, round(startup_micros / 1e6, 3) as startup_seconds,
       freezes, round(frozen_micros / 1e6, 3) as frozen_seconds, interrupted, cause, peer, member
from viewing;
comment on view report_viewings is 'Who watched what: one row for each viewing';

create view report_admin_audit as
select id, changed_at, user_name, address, action, subject, before, after, member from admin_change;
comment on view report_admin_audit is 'One row for each administrative change';

create view report_refused_attempts as
select id, first_at, last_at, attempts, kind, user_name, address, target, cause, member from refusal;
comment on view report_refused_attempts is 'Refused attempts; like ones within an hour are counted in one row';

create view report_traffic_saved as
select *, delivered_bytes - origin_bytes as saved_bytes,
       round((delivered_bytes - origin_bytes) / nullif(delivered_bytes, 0)::numeric, 4) as saved_ratio
from (select day, origin,
             sum(delivered_bytes + web_delivered_bytes)::bigint as delivered_bytes,
             sum(cached_bytes + web_cached_bytes)::bigint as cached_bytes,
             sum(origin_bytes + web_origin_bytes)::bigint as origin_bytes,
             sum(peer_bytes)::bigint as peer_bytes,
             sum(web_delivered_bytes)::bigint as web_delivered_bytes,
             sum(web_origin_bytes)::bigint as web_origin_bytes
      from traffic group by day, origin) sums;
comment on view report_traffic_saved is 'By day and origin: what viewers were sent, and what of it the origin''s link was spared';

create view report_top_titles as
select title_id, origin, path, viewings, bytes, cached_bytes, round(played_micros / 1e6, 3) as played_seconds,
       last_viewed_at
from title_total;
comment on view report_top_titles is 'Each title''s ended viewings, over all time';

create view report_top_titles_by_month as
select month, title_id, origin, path, viewings, bytes, cached_bytes, round(played_micros / 1e6, 3) as played_seconds
from title_month;
comment on view report_top_titles_by_month is 'Each title''s ended viewings, by the month in which they started';

create view report_delivered_quality as
select day, origin, viewings, thinned_viewings, frozen_viewings, pictures, dropped_pictures,
       round(pictures / nullif(pictures + dropped_pictures, 0)::numeric, 4) as picture_ratio,
       round(startup_micros / 1e6 / nullif(startups, 0), 3) as mean_startup_seconds,
       freezes, round(frozen_micros / 1e6, 3) as frozen_seconds, round(played_micros / 1e6, 3) as played_seconds
from quality_day;
comment on view report_delivered_quality is 'Ended viewings by the day on which they started and by origin';

create view report_evictions as
select hour, title_id, origin, path, cause, segments, bytes, member from eviction;
comment on view report_evictions is 'What left the disk, by hour, title and cause';

create view report_peer_traffic as
select day, peer, sent_bytes, received_bytes, member from peer_traffic;
comment on view report_peer_traffic is 'Bytes sent to peers and taken from them, by day';

create procedure publish_reports() language plpgsql set search_path from current as $$
declare
  report text;
begin
  if to_regrole('lamina_reports') is null then
    begin
      create role lamina_reports;
    exception when insufficient_privilege or duplicate_object or unique_violation then
      raise warning 'The role lamina_reports was not created (%); see docs/audit.md', sqlerrm;
    end;
  end if;
  if to_regnamespace('reports') is null then
    create schema reports;
  end if;
  foreach report in array array['viewings', 'admin_audit', 'refused_attempts', 'traffic_saved', 'top_titles',
                                'top_titles_by_month', 'delivered_quality', 'evictions', 'peer_traffic'] loop
    execute format('create view reports.%I as select * from %I', report, 'report_' || report);
    execute format('comment on view reports.%I is %L', report, obj_description(to_regclass('report_' || report), 'pg_class'));
    if to_regrole('lamina_reports') is not null then
      grant usage on schema reports to lamina_reports;
      execute format('grant select on reports.%I to lamina_reports', report);
    end if;
  end loop;
exception when insufficient_privilege or duplicate_table then
  raise warning 'The views in the schema reports were not created (%); see docs/audit.md', sqlerrm;
end
$$;
comment on procedure publish_reports is 'Creates the schema reports, its views and its role, as far as the caller may';
revoke all on procedure publish_reports from public;

call publish_reports();
