-- One spelling for each title.

create function canonical_path(path text) returns text language plpgsql immutable strict as $$
declare
  head text;
begin
  if path ~ '^([A-Za-z0-9_.~/?&=-]|%20|%[89A-F][0-9A-F])*$' then
    return path;
  end if;
  head := substring(path from '^[^?=]*');
  return (
    select string_agg(
             case
               when piece ~ '^%..$' and part = 1 then
                 case when piece ~* '^%(2[14789acde]|3[0-9a]|4.|5[0-9af]|6[1-9a-f]|7[0-9ae])$'
                      then convert_from(decode(substr(piece, 2), 'hex'), 'UTF8') else upper(piece) end
               when piece ~ '^%..$' then
                 case when piece ~* '^%[89a-f]' then upper(piece) else piece end
               when piece ~ '^[^\x01-\x7f]' or piece = ' ' or (part = 1 and strpos('%"#<>[\]^`{|}', piece) > 0) then
                 upper(regexp_replace(encode(convert_to(piece, 'UTF8'), 'hex'), '..', '%\&', 'g'))
               else piece
             end, '' order by part, place)
    from (values (1, head), (2, substr(path, length(head) + 1))) parts (part, content),
         regexp_matches(content, '%[0-9A-Fa-f]{2}|[^\x01-\x7f]+|.', 'g') with ordinality matches (hit, place),
         lateral (select hit[1] as piece) pieces);
end
$$;
comment on function canonical_path is 'A path in the one spelling by which its title is known';

alter table block drop constraint block_title_id_member_fkey,
  add foreign key (title_id, member) references title on delete cascade on update cascade;
alter table standing drop constraint standing_title_id_member_fkey,
  add foreign key (title_id, member) references title on delete cascade on update cascade;
alter table standing_layer drop constraint standing_layer_title_id_member_fkey,
  add foreign key (title_id, member) references standing on delete cascade on update cascade;

-- Of two copies the pinned one stays, or else the fuller. A second pinned one is set aside.
with copies as (
  select t.*, cached_bytes > 0 and exists (select from pin p where p.title_id = t.id) as pinned from title t
), ranked as (
  select *, first_value(edition) over (partition by member, origin, canonical_path(path)
                                       order by pinned desc, cached_bytes desc, id) as kept
  from copies
), spare as (
  select * from ranked where edition <> kept
), aside as (
  insert into set_aside (edition, member, title_id, origin, path, duration_micros, bytes, since, cause, replaced)
  select edition, member, id, origin, path, coalesce(duration_micros, 0), cached_bytes, now(),
         'it is a second copy, under another spelling of the name', true
  from spare where pinned
  on conflict do nothing
), orders as (
  update preload p set edition = s.kept from spare s where p.edition = s.edition
)
delete from title t using spare s where t.id = s.id and t.member = s.member;

update title set id = title_id(origin, canonical_path(path)), path = canonical_path(path)
where path <> canonical_path(path);

update set_aside set title_id = title_id(origin, canonical_path(path)), path = canonical_path(path)
where path <> canonical_path(path);

with old as (delete from pin where path <> canonical_path(path) returning *)
insert into pin (title_id, origin, path)
select title_id(origin, canonical_path(path)), origin, canonical_path(path) from old
on conflict do nothing;

delete from preload where title_id in (
  select title_id
  from (select title_id, row_number() over (partition by origin, canonical_path(path)
                                            order by until_micros desc, number desc) as place
        from preload) orders
  where place > 1);
update preload set title_id = title_id(origin, canonical_path(path)), path = canonical_path(path)
where path <> canonical_path(path);

update history h set title_id = t.new_id
from (select title_id, title_id(origin, canonical_path(path)) as new_id from title_total
      where path <> canonical_path(path)) t
where h.title_id = t.title_id;

with old as (delete from title_total where path <> canonical_path(path) returning *)
insert into title_total as t
select title_id(origin, canonical_path(path)), origin, canonical_path(path), sum(viewings), sum(bytes),
       sum(cached_bytes), sum(played_micros), max(last_viewed_at)
from old group by 1, 2, 3
on conflict (title_id) do update set
  viewings = t.viewings + excluded.viewings,
  bytes = t.bytes + excluded.bytes,
  cached_bytes = t.cached_bytes + excluded.cached_bytes,
  played_micros = t.played_micros + excluded.played_micros,
  last_viewed_at = greatest(t.last_viewed_at, excluded.last_viewed_at);

with old as (delete from title_month where path <> canonical_path(path) returning *)
insert into title_month as t
select month, title_id(origin, canonical_path(path)), origin, canonical_path(path), sum(viewings), sum(bytes),
       sum(cached_bytes), sum(played_micros)
from old group by 1, 2, 3, 4
on conflict (title_id, month) do update set
  viewings = t.viewings + excluded.viewings,
  bytes = t.bytes + excluded.bytes,
  cached_bytes = t.cached_bytes + excluded.cached_bytes,
  played_micros = t.played_micros + excluded.played_micros;

with old as (delete from eviction where path <> canonical_path(path) returning *)
insert into eviction as t
select hour, title_id(origin, canonical_path(path)), cause, member, origin, canonical_path(path), sum(segments), sum(bytes)
from old group by 1, 2, 3, 4, 5, 6
on conflict (hour, title_id, cause, member) do update set
  segments = t.segments + excluded.segments,
  bytes = t.bytes + excluded.bytes;


-- Pins go with their origin, and a preload knows who has ordered it.

delete from pin where origin not in (select name from origin);
comment on column preload.state is 'Where the order has ended, if it has. What is on disk now is in block';

create table preload_request (
  title_id     uuid    not null references preload on delete cascade,
  list_id      bigint  not null,
  number       bigint  generated always as identity,
  until_micros bigint,
  off_peak     boolean not null,
  primary key (title_id, list_id)
);
comment on table preload_request is 'Who wants each preload. It is cancelled with its last request';
comment on column preload_request.list_id is '0 for an order that no list gave. A request outlasts its list''s row';
comment on column preload_request.number is 'Rises in the order in which they were made';
comment on column preload_request.until_micros is 'How much of the title''s start is wanted; null for all of it';

insert into preload_request (title_id, list_id, until_micros, off_peak)
select p.title_id, coalesce(r.list_id, 0), case when r.list_id is null then p.until_micros else r.until_micros end,
       coalesce(r.off_peak, p.off_peak)
from preload p
left join preload_list_row r
  on r.state in ('ordered', 'withdrawing') and r.origin = p.origin and canonical_path(r.path) = p.path
order by r.list_id, r.number
on conflict do nothing;


-- An open viewing's counts rise as it goes.

create or replace function audit_guard_viewing() returns trigger
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
  if old.ended_at is not null and (new.ended_at is null or new.interrupted or not old.interrupted) then
    raise insufficient_privilege using message = 'viewing is an audit table: a row can be closed only once';
  end if;
  if new.ended_at is null
     and (new.interrupted or new.bytes <= old.bytes or new.cached_bytes < old.cached_bytes
          or coalesce(new.pictures, 0) < old.pictures or coalesce(new.played_micros, 0) < old.played_micros) then
    raise insufficient_privilege using message = 'viewing is an audit table: an open row''s counts can only rise';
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
comment on column viewing.interrupted is 'The node stopped without recording the end: ended_at is when it started again or its group missed it, and the counts are those of some seconds before it stopped';


-- The library is behind no link.

alter table traffic add column library_bytes bigint not null default 0;
alter table sample add column library_bytes bigint not null default 0;
comment on column traffic.library_bytes is 'The part of delivered_bytes that is of the library''s titles, and so neither crosses a link nor spares one';
comment on column sample.library_bytes is 'The part of delivered_bytes that is of the library''s titles';
comment on column traffic.origin_bytes is 'All that fills read from the origin (media, RTCP and RTSP; with lead-ins, prefetches, preloads and failed fills), and the segments taken from an origin that is a peer. 0 for the library';
update traffic set library_bytes = delivered_bytes, origin_bytes = 0
where origin in (select name from origin where url like 'file:%');

create or replace view report_traffic_saved as
select day, origin, delivered_bytes, cached_bytes, origin_bytes, peer_bytes, web_delivered_bytes, web_origin_bytes,
       delivered_bytes - library_bytes - origin_bytes as saved_bytes,
       round((delivered_bytes - library_bytes - origin_bytes) / nullif(delivered_bytes - library_bytes, 0)::numeric, 4) as saved_ratio,
       library_bytes
from (select day, origin,
             sum(delivered_bytes + web_delivered_bytes)::bigint as delivered_bytes,
             sum(cached_bytes + web_cached_bytes)::bigint as cached_bytes,
             sum(origin_bytes + web_origin_bytes)::bigint as origin_bytes,
             sum(peer_bytes)::bigint as peer_bytes,
             sum(web_delivered_bytes)::bigint as web_delivered_bytes,
             sum(web_origin_bytes)::bigint as web_origin_bytes,
             sum(library_bytes)::bigint as library_bytes
      from traffic group by day, origin) sums;

-- A published view keeps the columns that it was created with. A view of that name which is not Lamina's is left alone.
do $$
begin
  if exists (select from pg_class c
               join pg_namespace n on n.oid = c.relnamespace
               join pg_rewrite r on r.ev_class = c.oid
               join pg_depend d on d.classid = 'pg_rewrite'::regclass and d.objid = r.oid
             where n.nspname = 'reports' and c.relname = 'traffic_saved' and d.refobjid = to_regclass('report_traffic_saved')) then
    create or replace view reports.traffic_saved as select * from report_traffic_saved;
  end if;
exception when insufficient_privilege then
  raise warning 'The view reports.traffic_saved lacks its new column (%); see CHANGELOG.md', sqlerrm;
end
$$;


-- Days in any time zone. Every zone's midnight is at the start of a quarter of an hour.

create table traffic_quarter (like traffic including defaults, quarter timestamptz not null,
                              primary key (day, quarter, origin, member));
create table peer_traffic_quarter (like peer_traffic including defaults, quarter timestamptz not null,
                                   primary key (day, quarter, peer, member));
create table quality_quarter (like quality_day including defaults, quarter timestamptz not null,
                              primary key (day, quarter, origin));
comment on table traffic_quarter is 'The counts of traffic once more, by quarters of an hour';
comment on table peer_traffic_quarter is 'The counts of peer_traffic once more, by quarters of an hour';
comment on table quality_quarter is 'The counts of quality_day once more, by quarters of an hour';

create function summing_quarters(viewings text) returns text language sql immutable as $$
  select format($sql$
    insert into quality_quarter as t
    select (started_at at time zone 'UTC')::date, origin, sum(sign),
           sum(case when dropped_pictures > 0 then sign else 0 end),
           sum(case when freezes > 0 then sign else 0 end),
           sum(sign * coalesce(pictures, 0)), sum(sign * coalesce(dropped_pictures, 0)),
           sum(case when startup_micros is not null then sign else 0 end), sum(sign * coalesce(startup_micros, 0)),
           sum(sign * coalesce(freezes, 0)), sum(sign * coalesce(frozen_micros, 0)),
           sum(sign * coalesce(played_micros, 0)), sum(sign * coalesce(lost_pictures, 0)),
           sum(case when failed then sign else 0 end),
           to_timestamp(floor(extract(epoch from started_at) / 900) * 900) as quarter
    from (%1$s) v where ended_at is not null group by 1, 2, quarter order by 1, 2, quarter
    on conflict (day, quarter, origin) do update set
      viewings = t.viewings + excluded.viewings,
      thinned_viewings = t.thinned_viewings + excluded.thinned_viewings,
      frozen_viewings = t.frozen_viewings + excluded.frozen_viewings,
      pictures = t.pictures + excluded.pictures,
      dropped_pictures = t.dropped_pictures + excluded.dropped_pictures,
      startups = t.startups + excluded.startups,
      startup_micros = t.startup_micros + excluded.startup_micros,
      freezes = t.freezes + excluded.freezes,
      frozen_micros = t.frozen_micros + excluded.frozen_micros,
      played_micros = t.played_micros + excluded.played_micros,
      lost_pictures = t.lost_pictures + excluded.lost_pictures,
      failed_viewings = t.failed_viewings + excluded.failed_viewings
  $sql$, viewings)
$$;
comment on function summing_quarters is 'Like summing, for quality_quarter';

-- The trigger holds its statements as text. A viewing from before this version may have another spelling.
do $$
declare
  counts constant text :=
    'started_at, ended_at, origin, canonical_path(path) as path, bytes, cached_bytes, played_micros, pictures,'
    ' dropped_pictures, lost_pictures, startup_micros, freezes, frozen_micros, failed';
  added    constant text := format('select 1 as sign, %s from added', counts);
  replaced constant text := format('%s union all select -1, %s from replaced', added, counts);
begin
  execute summing_quarters('select 1 as sign, * from viewing');
  execute format($function$
    create or replace function sum_viewings() returns trigger language plpgsql set search_path from current as $body$
    begin
      if not exists (select from added where ended_at is not null) then
        return null;
      elsif tg_op = 'UPDATE' then
        -- A true ending takes the place of an interruption.
        %s; %s;
      else
        %s; %s;
      end if;
      return null;
    end
    $body$
  $function$,
  summing(replaced), summing_quarters(replaced), summing(added), summing_quarters(added));
end
$$;

-- Each function below gives a report's rows for one day or month of a time zone, from its date, its start and its end.
-- It takes the sums of that date in UTC, adds what the zone's period has more, and takes off what it has less. So what
-- was counted with no finer time stays on its date.

create function local_traffic_saved(date, timestamptz, timestamptz) returns setof report_traffic_saved
language sql stable as $$
  select $1, origin, delivered, cached, fetched, peers, web_delivered, web_fetched, delivered - library - fetched,
         round((delivered - library - fetched) / nullif(delivered - library, 0)::numeric, 4), library
  from (select origin,
               sum(sign * (delivered_bytes + web_delivered_bytes))::bigint as delivered,
               sum(sign * (cached_bytes + web_cached_bytes))::bigint as cached,
               sum(sign * (origin_bytes + web_origin_bytes))::bigint as fetched,
               sum(sign * peer_bytes)::bigint as peers,
               sum(sign * web_delivered_bytes)::bigint as web_delivered,
               sum(sign * web_origin_bytes)::bigint as web_fetched,
               sum(sign * library_bytes)::bigint as library
        from (select 1 as sign, *, null::timestamptz as quarter from traffic where day = $1
              union all
              select (quarter >= $2 and quarter < $3)::integer - (day = $1)::integer, *
              from traffic_quarter where day between $1 - 1 and $1 + 1) parts
        group by origin) sums
  where delivered + fetched + peers > 0
$$;

create function local_peer_traffic(date, timestamptz, timestamptz) returns setof report_peer_traffic
language sql stable as $$
  select $1, peer, sum(sign * sent_bytes)::bigint, sum(sign * received_bytes)::bigint, member
  from (select 1 as sign, *, null::timestamptz as quarter from peer_traffic where day = $1
        union all
        select (quarter >= $2 and quarter < $3)::integer - (day = $1)::integer, *
        from peer_traffic_quarter where day between $1 - 1 and $1 + 1) parts
  group by peer, member
  having sum(sign * (sent_bytes + received_bytes)) > 0
$$;

create function local_delivered_quality(date, timestamptz, timestamptz) returns setof report_delivered_quality
language sql stable as $$
  select $1, origin, sum(sign * viewings)::bigint, sum(sign * thinned_viewings)::bigint,
         sum(sign * frozen_viewings)::bigint, sum(sign * pictures)::bigint, sum(sign * dropped_pictures)::bigint,
         round(sum(sign * pictures) / nullif(sum(sign * (pictures + dropped_pictures + lost_pictures)), 0), 4),
         round(sum(sign * startup_micros) / 1e6 / nullif(sum(sign * startups), 0), 3),
         sum(sign * freezes)::bigint, round(sum(sign * frozen_micros) / 1e6, 3),
         round(sum(sign * played_micros) / 1e6, 3), sum(sign * lost_pictures)::bigint,
         sum(sign * failed_viewings)::bigint
  from (select 1 as sign, *, null::timestamptz as quarter from quality_day where day = $1
        union all
        select (quarter >= $2 and quarter < $3)::integer - (day = $1)::integer, *
        from quality_quarter where day between $1 - 1 and $1 + 1) parts
  group by origin
  having sum(sign * viewings) > 0
$$;

create function local_top_titles_by_month(date, timestamptz, timestamptz) returns setof report_top_titles_by_month
language sql stable as $$
  select $1, title_id, min(origin), min(path), sum(viewings)::bigint, sum(bytes)::bigint, sum(cached_bytes)::bigint,
         round(sum(played_micros) / 1e6, 3)
  from (select title_id, origin, path, viewings, bytes, cached_bytes, played_micros from title_month where month = $1
        union all
        select title_id(origin, canonical_path(path)), origin, canonical_path(path), sum(sign), sum(sign * bytes),
               sum(sign * cached_bytes), sum(sign * coalesce(played_micros, 0))
        from (values ($2, $1::timestamp at time zone 'UTC', 1),
                     ($1::timestamp at time zone 'UTC', $2, -1),
                     (($1 + interval '1 month') at time zone 'UTC', $3, 1),
                     ($3, ($1 + interval '1 month') at time zone 'UTC', -1)) edges (since, until, sign),
             lateral (select * from viewing
                      where started_at >= since and started_at < until and ended_at is not null offset 0) v
        group by origin, path) parts
  group by title_id
  having sum(viewings) > 0
$$;
