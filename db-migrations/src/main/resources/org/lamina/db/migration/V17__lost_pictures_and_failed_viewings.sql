alter table viewing
  add column lost_pictures bigint,
  add column failed        boolean;
comment on column viewing.lost_pictures is 'The pictures that it missed because they were lost before the node; null if it never played, or its end did not record it';
comment on column viewing.failed is 'Whether the node broke it off, for the reason in cause; null while it is under way, or if its end did not record it';

alter table quality_day
  add column lost_pictures   bigint not null default 0,
  add column failed_viewings bigint not null default 0;

-- Rows are taken in one order, so that no two transactions wait for each other.
create or replace function summing(viewings text) returns text language sql immutable as $$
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
           sum(sign * coalesce(played_micros, 0)), sum(sign * coalesce(lost_pictures, 0)),
           sum(case when failed then sign else 0 end)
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
      played_micros = t.played_micros + excluded.played_micros,
      lost_pictures = t.lost_pictures + excluded.lost_pictures,
      failed_viewings = t.failed_viewings + excluded.failed_viewings
  $sql$, viewings)
$$;

-- The trigger holds the statements of summing as text, so it is written again.
do $$
begin
  execute format($function$
    create or replace function sum_viewings() returns trigger language plpgsql set search_path from current as $body$
    begin
      if not exists (select from added where ended_at is not null) then
        return null;
      elsif tg_op = 'UPDATE' then
        -- A true ending takes the place of an interruption.
        %s;
      else
        %s;
      end if;
      return null;
    end
    $body$
  $function$,
  summing('select 1 as sign, * from added union all select -1, * from replaced'),
  summing('select 1 as sign, * from added'));
end
$$;

create or replace view report_viewings as
select id, started_at, ended_at, origin, path, account, address, port, player, transport, bytes, cached_bytes,
       round(played_micros / 1e6, 3) as played_seconds, round(position_micros / 1e6, 3) as position_seconds,
       thinned, pictures, dropped_pictures, round(startup_micros / 1e6, 3) as startup_seconds,
       freezes, round(frozen_micros / 1e6, 3) as frozen_seconds, interrupted, cause, peer, member,
       lost_pictures, failed
from viewing;

create or replace view report_delivered_quality as
select day, origin, viewings, thinned_viewings, frozen_viewings, pictures, dropped_pictures,
       round(pictures / nullif(pictures + dropped_pictures + lost_pictures, 0)::numeric, 4) as picture_ratio,
       round(startup_micros / 1e6 / nullif(startups, 0), 3) as mean_startup_seconds,
       freezes, round(frozen_micros / 1e6, 3) as frozen_seconds, round(played_micros / 1e6, 3) as played_seconds,
       lost_pictures, failed_viewings
from quality_day;

-- A published view keeps the columns that it was created with. A view of that name which is not Lamina's is left alone.
do $$
declare
  report text;
begin
  foreach report in array array['viewings', 'delivered_quality'] loop
    if exists (select from pg_class c
                 join pg_namespace n on n.oid = c.relnamespace
                 join pg_rewrite r on r.ev_class = c.oid
                 join pg_depend d on d.classid = 'pg_rewrite'::regclass and d.objid = r.oid
               where n.nspname = 'reports' and c.relname = report and d.refobjid = to_regclass('report_' || report)) then
      execute format('create or replace view reports.%I as select * from %I', report, 'report_' || report);
    end if;
  end loop;
exception when insufficient_privilege then
  raise warning 'The views in the schema reports lack their new columns (%); see CHANGELOG.md', sqlerrm;
end
$$;
