SET default_transaction_read_only = off;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
CREATE ROLE lamina;
ALTER ROLE lamina WITH NOSUPERUSER INHERIT CREATEROLE NOCREATEDB LOGIN NOREPLICATION NOBYPASSRLS;
CREATE ROLE lamina_audit;
ALTER ROLE lamina_audit WITH NOSUPERUSER INHERIT NOCREATEROLE NOCREATEDB NOLOGIN NOREPLICATION NOBYPASSRLS;
CREATE ROLE lamina_reports;
ALTER ROLE lamina_reports WITH NOSUPERUSER INHERIT NOCREATEROLE NOCREATEDB LOGIN NOREPLICATION NOBYPASSRLS;
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET transaction_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE DATABASE lamina WITH TEMPLATE = template0 ENCODING = 'UTF8' LOCALE_PROVIDER = builtin LOCALE = 'C' BUILTIN_LOCALE = 'C.UTF-8';
ALTER DATABASE lamina OWNER TO lamina_audit;
\connect lamina
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET transaction_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA reports;
ALTER SCHEMA reports OWNER TO lamina;
CREATE FUNCTION public.audit_guard_deletion() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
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
ALTER FUNCTION public.audit_guard_deletion() OWNER TO lamina_audit;
CREATE FUNCTION public.audit_guard_refusal() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
begin
  if new.attempts <= old.attempts or new.last_at < old.last_at
     or to_jsonb(new) - 'attempts' - 'last_at' <> to_jsonb(old) - 'attempts' - 'last_at' then
    raise insufficient_privilege using message = 'refusal is an audit table: a row can only count more attempts';
  end if;
  return new;
end
$$;
ALTER FUNCTION public.audit_guard_refusal() OWNER TO lamina_audit;
CREATE FUNCTION public.audit_guard_viewing() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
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
ALTER FUNCTION public.audit_guard_viewing() OWNER TO lamina_audit;
CREATE FUNCTION public.audit_record_retention() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
begin
  execute format('insert into %I.admin_change (member, user_name, address, action, subject, before, after)
                  values ($1, $2, $3, ''retention.put'', ''retention'', $4, $5)', tg_table_schema)
    using new.member, new.user_name, new.address,
          jsonb_build_object('days', coalesce(to_jsonb(old.days), '"for ever"')),
          jsonb_build_object('days', coalesce(to_jsonb(new.days), '"for ever"'));
  return null;
end
$_$;
ALTER FUNCTION public.audit_record_retention() OWNER TO lamina_audit;
CREATE FUNCTION public.audit_refuse() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
begin
  raise insufficient_privilege
    using message = format('%s is an audit table, and takes no %s', tg_table_name, tg_op);
end
$$;
ALTER FUNCTION public.audit_refuse() OWNER TO lamina_audit;
CREATE FUNCTION public.count_blocks() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'public', '$user', 'public'
    AS $$
begin
  update title t set cached_bytes = t.cached_bytes + tg_argv[0]::integer * s.bytes
  from (select title_id, member, sum(held_bytes(layer_bytes, held_layers)) as bytes from changed group by 1, 2) s
  where t.id = s.title_id and t.member = s.member;
  return null;
end
$$;
ALTER FUNCTION public.count_blocks() OWNER TO lamina;
CREATE FUNCTION public.held_bytes(layer_bytes bigint[], held_layers integer[]) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    AS $$select coalesce(sum(layer_bytes[layer + 1]), 0)::bigint from unnest(held_layers) as layer$$;
ALTER FUNCTION public.held_bytes(layer_bytes bigint[], held_layers integer[]) OWNER TO lamina;
CREATE PROCEDURE public.publish_reports()
    LANGUAGE plpgsql
    SET search_path TO 'public', '$user', 'public'
    AS $$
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
ALTER PROCEDURE public.publish_reports() OWNER TO lamina;
COMMENT ON PROCEDURE public.publish_reports() IS 'Creates the schema reports, its views and its role, as far as the caller may';
CREATE FUNCTION public.sum_viewings() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'public', '$user', 'public'
    AS $$
    begin
      if not exists (select from added where ended_at is not null) then
        return null;
      elsif tg_op = 'UPDATE' then
        -- A true ending takes the place of an interruption.
        
    insert into title_total as t
    select title_id(origin, path), origin, path, sum(sign), sum(sign * bytes), sum(sign * cached_bytes),
           sum(sign * coalesce(played_micros, 0)), max(started_at)
    from (select 1 as sign, * from added union all select -1, * from replaced) v where ended_at is not null group by origin, path order by 1
    on conflict (title_id) do update set
      viewings = t.viewings + excluded.viewings,
      bytes = t.bytes + excluded.bytes,
      cached_bytes = t.cached_bytes + excluded.cached_bytes,
      played_micros = t.played_micros + excluded.played_micros,
      last_viewed_at = greatest(t.last_viewed_at, excluded.last_viewed_at);
    insert into title_month as t
    select date_trunc('month', started_at at time zone 'UTC')::date, title_id(origin, path), origin, path,
           sum(sign), sum(sign * bytes), sum(sign * cached_bytes), sum(sign * coalesce(played_micros, 0))
    from (select 1 as sign, * from added union all select -1, * from replaced) v where ended_at is not null group by 1, origin, path order by 2, 1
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
    from (select 1 as sign, * from added union all select -1, * from replaced) v where ended_at is not null group by 1, 2 order by 1, 2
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
  ;
      else
        
    insert into title_total as t
    select title_id(origin, path), origin, path, sum(sign), sum(sign * bytes), sum(sign * cached_bytes),
           sum(sign * coalesce(played_micros, 0)), max(started_at)
    from (select 1 as sign, * from added) v where ended_at is not null group by origin, path order by 1
    on conflict (title_id) do update set
      viewings = t.viewings + excluded.viewings,
      bytes = t.bytes + excluded.bytes,
      cached_bytes = t.cached_bytes + excluded.cached_bytes,
      played_micros = t.played_micros + excluded.played_micros,
      last_viewed_at = greatest(t.last_viewed_at, excluded.last_viewed_at);
    insert into title_month as t
    select date_trunc('month', started_at at time zone 'UTC')::date, title_id(origin, path), origin, path,
           sum(sign), sum(sign * bytes), sum(sign * cached_bytes), sum(sign * coalesce(played_micros, 0))
    from (select 1 as sign, * from added) v where ended_at is not null group by 1, origin, path order by 2, 1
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
    from (select 1 as sign, * from added) v where ended_at is not null group by 1, 2 order by 1, 2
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
  ;
      end if;
      return null;
    end
    $$;
ALTER FUNCTION public.sum_viewings() OWNER TO lamina;
CREATE FUNCTION public.summing(viewings text) RETURNS text
    LANGUAGE sql IMMUTABLE
    AS $_$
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
$_$;
ALTER FUNCTION public.summing(viewings text) OWNER TO lamina;
COMMENT ON FUNCTION public.summing(viewings text) IS 'The statements that add a query''s viewings to the sums, each times its column sign';
CREATE FUNCTION public.title_id(origin text, path text) RETURNS uuid
    LANGUAGE sql STABLE
    AS $$
  select encode(set_byte(set_byte(hash, 6, get_byte(hash, 6) & 15 | 48), 8, get_byte(hash, 8) & 63 | 128), 'hex')::uuid
  from decode(md5(origin || '/' || path), 'hex') as hash
$$;
ALTER FUNCTION public.title_id(origin text, path text) OWNER TO lamina;
COMMENT ON FUNCTION public.title_id(origin text, path text) IS 'A title''s id as the API has it: the version 3 UUID of its name';
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.admin_change (
    id bigint NOT NULL,
    changed_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    member text NOT NULL,
    user_name text NOT NULL,
    address text NOT NULL,
    action text NOT NULL,
    subject text NOT NULL,
    before jsonb,
    after jsonb
);
ALTER TABLE ONLY public.admin_change ALTER COLUMN id SET (pg_attver=29384256);
ALTER TABLE ONLY public.admin_change ALTER COLUMN changed_at SET (pg_attver=29384256);
ALTER TABLE ONLY public.admin_change ALTER COLUMN member SET (pg_attver=29384256);
ALTER TABLE ONLY public.admin_change ALTER COLUMN user_name SET (pg_attver=29384256);
ALTER TABLE ONLY public.admin_change ALTER COLUMN address SET (pg_attver=29384256);
ALTER TABLE ONLY public.admin_change ALTER COLUMN action SET (pg_attver=29384256);
ALTER TABLE ONLY public.admin_change ALTER COLUMN subject SET (pg_attver=29384256);
ALTER TABLE ONLY public.admin_change ALTER COLUMN before SET (pg_attver=29384256);
ALTER TABLE ONLY public.admin_change ALTER COLUMN after SET (pg_attver=29384256);
ALTER TABLE public.admin_change OWNER TO lamina_audit;
COMMENT ON TABLE public.admin_change IS 'Every administrative change, written in the transaction that made it';
ALTER TABLE public.admin_change ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.admin_change_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.block (
    title_id uuid NOT NULL,
    number integer NOT NULL,
    start_micros bigint NOT NULL,
    start_print integer NOT NULL,
    end_micros bigint NOT NULL,
    end_print integer NOT NULL,
    last boolean NOT NULL,
    layer_bytes bigint[] NOT NULL,
    held_layers integer[] NOT NULL,
    member text DEFAULT ''::text NOT NULL
);
ALTER TABLE ONLY public.block ALTER COLUMN title_id SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN number SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN start_micros SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN start_print SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN end_micros SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN end_print SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN last SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN layer_bytes SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN held_layers SET (pg_attver=28819312);
ALTER TABLE ONLY public.block ALTER COLUMN member SET (pg_attver=29054928);
ALTER TABLE public.block OWNER TO lamina;
COMMENT ON TABLE public.block IS 'The cache table: each block with at least one segment on disk';
COMMENT ON COLUMN public.block.start_print IS 'A fingerprint of the block''s first key frame; 0 if there is none';
COMMENT ON COLUMN public.block.end_print IS 'A fingerprint of the next block''s first key frame; 0 if there is none';
COMMENT ON COLUMN public.block.layer_bytes IS 'The size of each layer''s segment, on disk or not, from layer 0 up';
COMMENT ON COLUMN public.block.held_layers IS 'The layers whose segments are on disk';
CREATE TABLE public.choice (
    viewing_id uuid NOT NULL,
    number integer NOT NULL,
    chosen_at timestamp with time zone NOT NULL,
    first_block integer NOT NULL,
    last_block integer NOT NULL,
    layers integer NOT NULL,
    ahead boolean NOT NULL,
    way text NOT NULL,
    source text NOT NULL,
    name text NOT NULL,
    reason text NOT NULL
);
ALTER TABLE ONLY public.choice ALTER COLUMN viewing_id SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN number SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN chosen_at SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN first_block SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN last_block SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN layers SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN ahead SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN way SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN source SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN name SET (pg_attver=29196984);
ALTER TABLE ONLY public.choice ALTER COLUMN reason SET (pg_attver=29196984);
ALTER TABLE public.choice OWNER TO lamina;
COMMENT ON TABLE public.choice IS 'Where each viewing''s blocks came from and why, for 30 days';
COMMENT ON COLUMN public.choice.ahead IS 'Whether the blocks were prefetched; they have another row for when they were played';
COMMENT ON COLUMN public.choice.name IS 'Of the peer or the origin; empty for the disk';
CREATE TABLE public.counted_run (
    run uuid NOT NULL,
    batch bigint NOT NULL,
    written_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.counted_run ALTER COLUMN run SET (pg_attver=29359008);
ALTER TABLE ONLY public.counted_run ALTER COLUMN batch SET (pg_attver=29359008);
ALTER TABLE ONLY public.counted_run ALTER COLUMN written_at SET (pg_attver=29359008);
ALTER TABLE public.counted_run OWNER TO lamina;
COMMENT ON TABLE public.counted_run IS 'The last batch of counts that each run of a node has added to the tables, so that a retry adds nothing';
CREATE TABLE public.eviction (
    hour timestamp with time zone NOT NULL,
    title_id uuid NOT NULL,
    cause text NOT NULL,
    member text NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    segments bigint NOT NULL,
    bytes bigint NOT NULL
);
ALTER TABLE ONLY public.eviction ALTER COLUMN hour SET (pg_attver=29303296);
ALTER TABLE ONLY public.eviction ALTER COLUMN title_id SET (pg_attver=29303296);
ALTER TABLE ONLY public.eviction ALTER COLUMN cause SET (pg_attver=29303296);
ALTER TABLE ONLY public.eviction ALTER COLUMN member SET (pg_attver=29303296);
ALTER TABLE ONLY public.eviction ALTER COLUMN origin SET (pg_attver=29303296);
ALTER TABLE ONLY public.eviction ALTER COLUMN path SET (pg_attver=29303296);
ALTER TABLE ONLY public.eviction ALTER COLUMN segments SET (pg_attver=29303296);
ALTER TABLE ONLY public.eviction ALTER COLUMN bytes SET (pg_attver=29303296);
ALTER TABLE public.eviction OWNER TO lamina;
COMMENT ON TABLE public.eviction IS 'The segments that left the disk, by hour, title and cause, for 400 days';
COMMENT ON COLUMN public.eviction.hour IS 'The start of the hour';
COMMENT ON COLUMN public.eviction.cause IS 'space: to stay within the disk''s limit; purged: by an administrator; changed: the origin has other footage now; moved: the origin was removed or given another URL; damaged: the file was missing or unreadable';
COMMENT ON COLUMN public.eviction.member IS 'The member of a group whose disk it was; empty on a single node';
CREATE TABLE public.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN installed_rank SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN version SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN description SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN type SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN script SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN checksum SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN installed_by SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN installed_on SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN execution_time SET (pg_attver=28746776);
ALTER TABLE ONLY public.flyway_schema_history ALTER COLUMN success SET (pg_attver=28746776);
ALTER TABLE public.flyway_schema_history OWNER TO lamina;
CREATE TABLE public.history (
    viewing_id uuid NOT NULL,
    title_id uuid NOT NULL,
    duration_micros bigint NOT NULL,
    block_seconds double precision NOT NULL,
    lead_in_seconds double precision NOT NULL,
    layer_bytes_per_second double precision[] NOT NULL
);
ALTER TABLE ONLY public.history ALTER COLUMN viewing_id SET (pg_attver=28962808);
ALTER TABLE ONLY public.history ALTER COLUMN title_id SET (pg_attver=28962808);
ALTER TABLE ONLY public.history ALTER COLUMN duration_micros SET (pg_attver=28962808);
ALTER TABLE ONLY public.history ALTER COLUMN block_seconds SET (pg_attver=28962808);
ALTER TABLE ONLY public.history ALTER COLUMN lead_in_seconds SET (pg_attver=28962808);
ALTER TABLE ONLY public.history ALTER COLUMN layer_bytes_per_second SET (pg_attver=28962808);
ALTER TABLE public.history OWNER TO lamina;
COMMENT ON TABLE public.history IS 'For each ended viewing that played something: what its title was like then';
COMMENT ON COLUMN public.history.block_seconds IS 'The mean length of a block';
COMMENT ON COLUMN public.history.lead_in_seconds IS 'How long before a wanted block a fill has to begin';
COMMENT ON COLUMN public.history.layer_bytes_per_second IS 'From layer 0 up; 0 if no whole block had passed through the node';
CREATE TABLE public.key_proof (
    name text NOT NULL,
    sealed_proof text NOT NULL,
    CONSTRAINT key_proof_name_check CHECK ((name = 'key'::text))
);
ALTER TABLE ONLY public.key_proof ALTER COLUMN name SET (pg_attver=29780280);
ALTER TABLE ONLY public.key_proof ALTER COLUMN sealed_proof SET (pg_attver=29780280);
ALTER TABLE public.key_proof OWNER TO lamina;
COMMENT ON TABLE public.key_proof IS 'An empty text encrypted with the node''s key, by which a group''s members know that they have the same key';
CREATE TABLE public.local_user (
    name text NOT NULL,
    role text NOT NULL,
    password_hash text NOT NULL,
    CONSTRAINT local_user_name_check CHECK ((name <> 'admin'::text)),
    CONSTRAINT local_user_role_check CHECK ((role = ANY (ARRAY['admin'::text, 'operator'::text, 'auditor'::text])))
);
ALTER TABLE ONLY public.local_user ALTER COLUMN name SET (pg_attver=29753912);
ALTER TABLE ONLY public.local_user ALTER COLUMN role SET (pg_attver=29753912);
ALTER TABLE ONLY public.local_user ALTER COLUMN password_hash SET (pg_attver=29753912);
ALTER TABLE public.local_user OWNER TO lamina;
COMMENT ON TABLE public.local_user IS 'The users of the console and the API, but for the built-in admin and those of a directory';
COMMENT ON COLUMN public.local_user.password_hash IS 'algorithm:iterations:salt:hash, the last two in Base64';
CREATE TABLE public.mark (
    id uuid NOT NULL,
    member text NOT NULL,
    peer text NOT NULL,
    title_id uuid NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    first_block integer NOT NULL,
    last_block integer NOT NULL,
    layers integer NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.mark ALTER COLUMN id SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN member SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN peer SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN title_id SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN origin SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN path SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN first_block SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN last_block SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN layers SET (pg_attver=29181128);
ALTER TABLE ONLY public.mark ALTER COLUMN expires_at SET (pg_attver=29181128);
ALTER TABLE public.mark OWNER TO lamina;
COMMENT ON TABLE public.mark IS 'Runs of blocks in the cache table that are kept for a peer';
CREATE TABLE public.origin (
    name text NOT NULL,
    url text NOT NULL,
    username text,
    password text,
    transport text NOT NULL,
    max_sessions integer,
    bits_per_second bigint,
    schedule text,
    link text,
    viewer_bits_per_second bigint,
    never_thin boolean DEFAULT false NOT NULL,
    generation uuid DEFAULT gen_random_uuid() NOT NULL,
    sealed_password text,
    token_parameters text,
    fill_speed integer,
    lifetime_seconds bigint,
    CONSTRAINT origin_bits_per_second_check CHECK ((bits_per_second > 0)),
    CONSTRAINT origin_check1 CHECK ((link <> name)),
    CONSTRAINT origin_login CHECK (((username IS NULL) = ((password IS NULL) AND (sealed_password IS NULL)))),
    CONSTRAINT origin_max_sessions_check CHECK ((max_sessions > 0)),
    CONSTRAINT origin_viewer_bits_per_second_check CHECK ((viewer_bits_per_second > 0))
);
ALTER TABLE ONLY public.origin ALTER COLUMN name SET (pg_attver=28767976);
ALTER TABLE ONLY public.origin ALTER COLUMN url SET (pg_attver=28767976);
ALTER TABLE ONLY public.origin ALTER COLUMN username SET (pg_attver=28767976);
ALTER TABLE ONLY public.origin ALTER COLUMN password SET (pg_attver=28767976);
ALTER TABLE ONLY public.origin ALTER COLUMN transport SET (pg_attver=28767976);
ALTER TABLE ONLY public.origin ALTER COLUMN max_sessions SET (pg_attver=28767976);
ALTER TABLE ONLY public.origin ALTER COLUMN bits_per_second SET (pg_attver=29007280);
ALTER TABLE ONLY public.origin ALTER COLUMN schedule SET (pg_attver=29007728);
ALTER TABLE ONLY public.origin ALTER COLUMN link SET (pg_attver=29008192);
ALTER TABLE ONLY public.origin ALTER COLUMN viewer_bits_per_second SET (pg_attver=29008632);
ALTER TABLE ONLY public.origin ALTER COLUMN never_thin SET (pg_attver=29009088);
ALTER TABLE ONLY public.origin ALTER COLUMN generation SET (pg_attver=29092976);
ALTER TABLE ONLY public.origin ALTER COLUMN sealed_password SET (pg_attver=29771528);
ALTER TABLE ONLY public.origin ALTER COLUMN token_parameters SET (pg_attver=29927096);
ALTER TABLE ONLY public.origin ALTER COLUMN fill_speed SET (pg_attver=29927544);
ALTER TABLE ONLY public.origin ALTER COLUMN lifetime_seconds SET (pg_attver=29928048);
ALTER TABLE public.origin OWNER TO lamina;
COMMENT ON TABLE public.origin IS 'The upstreams that an administrator registered';
COMMENT ON COLUMN public.origin.password IS 'In clear, from an earlier version; the next start moves it to sealed_password';
COMMENT ON COLUMN public.origin.bits_per_second IS 'The budget of its link; null for none';
COMMENT ON COLUMN public.origin.schedule IS 'Other budgets and session caps by time of day, as the administrator wrote them';
COMMENT ON COLUMN public.origin.link IS 'The origin whose link, and so whose budget, this one shares';
COMMENT ON COLUMN public.origin.viewer_bits_per_second IS 'The cap for each viewer of its titles; null for none';
COMMENT ON COLUMN public.origin.never_thin IS 'Whether its titles are served with every frame or not at all';
COMMENT ON COLUMN public.origin.generation IS 'New with each URL, so that members notice a move even if it has been undone since';
COMMENT ON COLUMN public.origin.sealed_password IS 'Encrypted with the node''s key';
COMMENT ON COLUMN public.origin.token_parameters IS 'Query parameters, apart by spaces, that are in no title''s name and no log';
COMMENT ON COLUMN public.origin.fill_speed IS 'How many times real time a preload may ask for; null for 1';
COMMENT ON COLUMN public.origin.lifetime_seconds IS 'For how long its titles are served unchecked; null for what the origin says';
CREATE TABLE public.origin_access (
    origin text NOT NULL,
    networks text[] NOT NULL,
    accounts text[] NOT NULL,
    sealed_signing_key text
);
ALTER TABLE ONLY public.origin_access ALTER COLUMN origin SET (pg_attver=29809032);
ALTER TABLE ONLY public.origin_access ALTER COLUMN networks SET (pg_attver=29809032);
ALTER TABLE ONLY public.origin_access ALTER COLUMN accounts SET (pg_attver=29809032);
ALTER TABLE ONLY public.origin_access ALTER COLUMN sealed_signing_key SET (pg_attver=29809032);
ALTER TABLE public.origin_access OWNER TO lamina;
COMMENT ON TABLE public.origin_access IS 'Who may watch an origin; one without a row is open to whoever can reach the node';
COMMENT ON COLUMN public.origin_access.sealed_signing_key IS 'Encrypted with the node''s key; null unless signed addresses are accepted';
CREATE TABLE public.peer (
    name text NOT NULL,
    url text NOT NULL,
    secret text,
    bits_per_second bigint,
    sealed_secret text,
    CONSTRAINT peer_has_secret CHECK (((secret IS NOT NULL) OR (sealed_secret IS NOT NULL)))
);
ALTER TABLE ONLY public.peer ALTER COLUMN name SET (pg_attver=29136728);
ALTER TABLE ONLY public.peer ALTER COLUMN url SET (pg_attver=29136728);
ALTER TABLE ONLY public.peer ALTER COLUMN secret SET (pg_attver=29136728);
ALTER TABLE ONLY public.peer ALTER COLUMN bits_per_second SET (pg_attver=29136728);
ALTER TABLE ONLY public.peer ALTER COLUMN sealed_secret SET (pg_attver=29775432);
ALTER TABLE public.peer OWNER TO lamina;
COMMENT ON TABLE public.peer IS 'The registered peers; the other members of a group need no row';
COMMENT ON COLUMN public.peer.secret IS 'In clear, from an earlier version; the next start moves it to sealed_secret';
COMMENT ON COLUMN public.peer.sealed_secret IS 'Encrypted with the node''s key';
CREATE TABLE public.peer_traffic (
    day date NOT NULL,
    peer text NOT NULL,
    member text NOT NULL,
    sent_bytes bigint DEFAULT 0 NOT NULL,
    received_bytes bigint DEFAULT 0 NOT NULL
);
ALTER TABLE ONLY public.peer_traffic ALTER COLUMN day SET (pg_attver=29282472);
ALTER TABLE ONLY public.peer_traffic ALTER COLUMN peer SET (pg_attver=29282472);
ALTER TABLE ONLY public.peer_traffic ALTER COLUMN member SET (pg_attver=29282472);
ALTER TABLE ONLY public.peer_traffic ALTER COLUMN sent_bytes SET (pg_attver=29282472);
ALTER TABLE ONLY public.peer_traffic ALTER COLUMN received_bytes SET (pg_attver=29282472);
ALTER TABLE public.peer_traffic OWNER TO lamina;
COMMENT ON TABLE public.peer_traffic IS 'Bytes of segments by day and peer, and of the viewings that members of a group relay to each other';
COMMENT ON COLUMN public.peer_traffic.day IS 'In UTC';
COMMENT ON COLUMN public.peer_traffic.peer IS 'A registered peer, or @ and the name of another member of the group';
COMMENT ON COLUMN public.peer_traffic.member IS 'The member of a group that counted it; empty on a single node';
CREATE TABLE public.pin (
    title_id uuid NOT NULL,
    origin text NOT NULL,
    path text NOT NULL
);
ALTER TABLE ONLY public.pin ALTER COLUMN title_id SET (pg_attver=28929880);
ALTER TABLE ONLY public.pin ALTER COLUMN origin SET (pg_attver=28929880);
ALTER TABLE ONLY public.pin ALTER COLUMN path SET (pg_attver=28929880);
ALTER TABLE public.pin OWNER TO lamina;
COMMENT ON TABLE public.pin IS 'The titles that are never evicted';
CREATE TABLE public.policy (
    name text NOT NULL,
    value text NOT NULL
);
ALTER TABLE ONLY public.policy ALTER COLUMN name SET (pg_attver=28785544);
ALTER TABLE ONLY public.policy ALTER COLUMN value SET (pg_attver=28785544);
ALTER TABLE public.policy OWNER TO lamina;
COMMENT ON TABLE public.policy IS 'One row for each field of the policy that was set; the others have their defaults';
CREATE TABLE public.policy_change (
    number bigint NOT NULL,
    changed_at timestamp with time zone NOT NULL,
    changed_by text NOT NULL,
    rolls_back bigint
);
ALTER TABLE ONLY public.policy_change ALTER COLUMN number SET (pg_attver=29827888);
ALTER TABLE ONLY public.policy_change ALTER COLUMN changed_at SET (pg_attver=29827888);
ALTER TABLE ONLY public.policy_change ALTER COLUMN changed_by SET (pg_attver=29827888);
ALTER TABLE ONLY public.policy_change ALTER COLUMN rolls_back SET (pg_attver=29827888);
ALTER TABLE public.policy_change OWNER TO lamina;
COMMENT ON TABLE public.policy_change IS 'The history of the policy';
COMMENT ON COLUMN public.policy_change.rolls_back IS 'The change before which the policy was as this one left it';
CREATE TABLE public.policy_change_field (
    number bigint NOT NULL,
    name text NOT NULL,
    old_value text NOT NULL,
    new_value text NOT NULL
);
ALTER TABLE ONLY public.policy_change_field ALTER COLUMN number SET (pg_attver=29845680);
ALTER TABLE ONLY public.policy_change_field ALTER COLUMN name SET (pg_attver=29845680);
ALTER TABLE ONLY public.policy_change_field ALTER COLUMN old_value SET (pg_attver=29845680);
ALTER TABLE ONLY public.policy_change_field ALTER COLUMN new_value SET (pg_attver=29845680);
ALTER TABLE public.policy_change_field OWNER TO lamina;
COMMENT ON TABLE public.policy_change_field IS 'The fields that a change of the policy gave another value';
CREATE TABLE public.standing (
    title_id uuid NOT NULL,
    edition uuid NOT NULL,
    memory bytea NOT NULL,
    member text DEFAULT ''::text NOT NULL
);
ALTER TABLE ONLY public.standing ALTER COLUMN title_id SET (pg_attver=28888264);
ALTER TABLE ONLY public.standing ALTER COLUMN edition SET (pg_attver=28888264);
ALTER TABLE ONLY public.standing ALTER COLUMN memory SET (pg_attver=28888264);
ALTER TABLE ONLY public.standing ALTER COLUMN member SET (pg_attver=29064256);
ALTER TABLE public.standing OWNER TO lamina;
COMMENT ON TABLE public.standing IS 'What the policies remember of how each title has been watched';
COMMENT ON COLUMN public.standing.edition IS 'The memory counts only while this is the title''s edition';
COMMENT ON COLUMN public.standing.memory IS 'Its first byte is the version of its format';
CREATE TABLE public.standing_layer (
    title_id uuid NOT NULL,
    layer integer NOT NULL,
    popularity double precision NOT NULL,
    weighted_hit double precision NOT NULL,
    layer_weighted double precision NOT NULL,
    locked boolean NOT NULL,
    member text DEFAULT ''::text NOT NULL
);
ALTER TABLE ONLY public.standing_layer ALTER COLUMN title_id SET (pg_attver=28905968);
ALTER TABLE ONLY public.standing_layer ALTER COLUMN layer SET (pg_attver=28905968);
ALTER TABLE ONLY public.standing_layer ALTER COLUMN popularity SET (pg_attver=28905968);
ALTER TABLE ONLY public.standing_layer ALTER COLUMN weighted_hit SET (pg_attver=28905968);
ALTER TABLE ONLY public.standing_layer ALTER COLUMN layer_weighted SET (pg_attver=28905968);
ALTER TABLE ONLY public.standing_layer ALTER COLUMN locked SET (pg_attver=28905968);
ALTER TABLE ONLY public.standing_layer ALTER COLUMN member SET (pg_attver=29073264);
ALTER TABLE public.standing_layer OWNER TO lamina;
COMMENT ON TABLE public.standing_layer IS 'The rows of the view popularity';
CREATE TABLE public.title (
    id uuid NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    edition uuid NOT NULL,
    media text NOT NULL,
    duration_micros bigint,
    member text DEFAULT ''::text NOT NULL,
    cached_bytes bigint DEFAULT 0 NOT NULL,
    validator text DEFAULT ''::text NOT NULL,
    lifetime_seconds bigint,
    growing boolean DEFAULT false NOT NULL
);
ALTER TABLE ONLY public.title ALTER COLUMN id SET (pg_attver=28798552);
ALTER TABLE ONLY public.title ALTER COLUMN origin SET (pg_attver=28798552);
ALTER TABLE ONLY public.title ALTER COLUMN path SET (pg_attver=28798552);
ALTER TABLE ONLY public.title ALTER COLUMN edition SET (pg_attver=28798552);
ALTER TABLE ONLY public.title ALTER COLUMN media SET (pg_attver=28798552);
ALTER TABLE ONLY public.title ALTER COLUMN duration_micros SET (pg_attver=28798552);
ALTER TABLE ONLY public.title ALTER COLUMN member SET (pg_attver=29050256);
ALTER TABLE ONLY public.title ALTER COLUMN cached_bytes SET (pg_attver=29920264);
ALTER TABLE ONLY public.title ALTER COLUMN validator SET (pg_attver=29929176);
ALTER TABLE ONLY public.title ALTER COLUMN lifetime_seconds SET (pg_attver=29930432);
ALTER TABLE ONLY public.title ALTER COLUMN growing SET (pg_attver=29934352);
ALTER TABLE public.title OWNER TO lamina;
COMMENT ON TABLE public.title IS 'The titles that the cache knows';
COMMENT ON COLUMN public.title.path IS 'What follows the origin''s name and its slash, query included';
COMMENT ON COLUMN public.title.edition IS 'Names the content: it changes when the title changes at its origin';
COMMENT ON COLUMN public.title.media IS 'The media sections of the title''s SDP';
COMMENT ON COLUMN public.title.member IS 'The member of a group in whose cache it is; empty on a single node';
COMMENT ON COLUMN public.title.cached_bytes IS 'The sum of its segments on disk, kept by triggers on block';
COMMENT ON COLUMN public.title.validator IS 'The origin''s Last-Modified; empty if it gives none';
COMMENT ON COLUMN public.title.lifetime_seconds IS 'For how long the origin says that it holds; null for ever';
COMMENT ON COLUMN public.title.growing IS 'Whether it may be a recording that has not ended yet';
CREATE VIEW public.popularity AS
 SELECT l.title_id,
    t.origin,
    t.path,
    l.layer,
    l.popularity,
    l.weighted_hit,
    l.layer_weighted,
    l.locked,
    l.member
   FROM ((public.standing_layer l
     JOIN public.standing s ON (((s.title_id = l.title_id) AND (s.member = l.member))))
     JOIN public.title t ON (((t.id = s.title_id) AND (t.member = s.member) AND (t.edition = s.edition))));
ALTER VIEW public.popularity OWNER TO lamina;
COMMENT ON VIEW public.popularity IS 'The popularity table: one row for each layer of each title that has been played or preloaded';
COMMENT ON COLUMN public.popularity.popularity IS 'By the policy''s measure: weighted_hit or layer_weighted';
COMMENT ON COLUMN public.popularity.locked IS 'A viewing under way has played the layer';
CREATE TABLE public.preload (
    title_id uuid NOT NULL,
    number bigint NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    edition uuid NOT NULL,
    duration_micros bigint NOT NULL,
    until_micros bigint NOT NULL,
    off_peak boolean NOT NULL,
    state text NOT NULL,
    cause text NOT NULL,
    member text DEFAULT ''::text NOT NULL,
    CONSTRAINT preload_state_check CHECK ((state = ANY (ARRAY['open'::text, 'done'::text, 'failed'::text])))
);
ALTER TABLE ONLY public.preload ALTER COLUMN title_id SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN number SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN origin SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN path SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN edition SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN duration_micros SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN until_micros SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN off_peak SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN state SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN cause SET (pg_attver=28943128);
ALTER TABLE ONLY public.preload ALTER COLUMN member SET (pg_attver=29089344);
ALTER TABLE public.preload OWNER TO lamina;
COMMENT ON TABLE public.preload IS 'The orders to fetch a title before anyone asks for it';
COMMENT ON COLUMN public.preload.number IS 'Rises in the order in which they were given';
COMMENT ON COLUMN public.preload.until_micros IS 'How much of the title''s start is wanted';
COMMENT ON COLUMN public.preload.cause IS 'Why it failed; otherwise empty';
COMMENT ON COLUMN public.preload.member IS 'The member of a group that carries it out; empty on a single node';
CREATE TABLE public.preload_list (
    id bigint NOT NULL,
    name text NOT NULL,
    given_at timestamp with time zone NOT NULL,
    given_by text NOT NULL,
    given_from text NOT NULL,
    notes text NOT NULL,
    withdrawn_by text,
    withdrawn_from text
);
ALTER TABLE ONLY public.preload_list ALTER COLUMN id SET (pg_attver=29867584);
ALTER TABLE ONLY public.preload_list ALTER COLUMN name SET (pg_attver=29867584);
ALTER TABLE ONLY public.preload_list ALTER COLUMN given_at SET (pg_attver=29867584);
ALTER TABLE ONLY public.preload_list ALTER COLUMN given_by SET (pg_attver=29867584);
ALTER TABLE ONLY public.preload_list ALTER COLUMN given_from SET (pg_attver=29867584);
ALTER TABLE ONLY public.preload_list ALTER COLUMN notes SET (pg_attver=29867584);
ALTER TABLE ONLY public.preload_list ALTER COLUMN withdrawn_by SET (pg_attver=29867584);
ALTER TABLE ONLY public.preload_list ALTER COLUMN withdrawn_from SET (pg_attver=29867584);
ALTER TABLE public.preload_list OWNER TO lamina;
COMMENT ON TABLE public.preload_list IS 'The newest lists of titles to preload';
COMMENT ON COLUMN public.preload_list.notes IS 'What was assumed or passed over in reading it, a sentence a line';
ALTER TABLE public.preload_list ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.preload_list_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.preload_list_row (
    list_id bigint NOT NULL,
    number integer NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    until_micros bigint,
    off_peak boolean NOT NULL,
    pin boolean NOT NULL,
    state text NOT NULL,
    cause text NOT NULL,
    CONSTRAINT preload_list_row_state_check CHECK ((state = ANY (ARRAY['waiting'::text, 'ordered'::text, 'failed'::text, 'withdrawing'::text, 'withdrawn'::text])))
);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN list_id SET (pg_attver=29883336);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN number SET (pg_attver=29883336);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN origin SET (pg_attver=29883336);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN path SET (pg_attver=29883336);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN until_micros SET (pg_attver=29883336);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN off_peak SET (pg_attver=29883336);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN pin SET (pg_attver=29883336);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN state SET (pg_attver=29883336);
ALTER TABLE ONLY public.preload_list_row ALTER COLUMN cause SET (pg_attver=29883336);
ALTER TABLE public.preload_list_row OWNER TO lamina;
COMMENT ON TABLE public.preload_list_row IS 'The rows of those lists, which become preloads as their origins describe them';
COMMENT ON COLUMN public.preload_list_row.number IS 'As a spreadsheet counts rows';
COMMENT ON COLUMN public.preload_list_row.until_micros IS 'How much of the title''s start is wanted; null for all of it';
COMMENT ON COLUMN public.preload_list_row.cause IS 'Why it failed; otherwise empty';
CREATE TABLE public.quality_day (
    day date NOT NULL,
    origin text NOT NULL,
    viewings bigint NOT NULL,
    thinned_viewings bigint NOT NULL,
    frozen_viewings bigint NOT NULL,
    pictures bigint NOT NULL,
    dropped_pictures bigint NOT NULL,
    startups bigint NOT NULL,
    startup_micros bigint NOT NULL,
    freezes bigint NOT NULL,
    frozen_micros bigint NOT NULL,
    played_micros bigint NOT NULL
);
ALTER TABLE ONLY public.quality_day ALTER COLUMN day SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN origin SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN viewings SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN thinned_viewings SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN frozen_viewings SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN pictures SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN dropped_pictures SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN startups SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN startup_micros SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN freezes SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN frozen_micros SET (pg_attver=29511592);
ALTER TABLE ONLY public.quality_day ALTER COLUMN played_micros SET (pg_attver=29511592);
ALTER TABLE public.quality_day OWNER TO lamina;
COMMENT ON TABLE public.quality_day IS 'The rows of reports.delivered_quality';
CREATE TABLE public.refusal (
    id uuid NOT NULL,
    member text NOT NULL,
    first_at timestamp with time zone NOT NULL,
    last_at timestamp with time zone NOT NULL,
    attempts bigint NOT NULL,
    kind text NOT NULL,
    user_name text,
    address text NOT NULL,
    target text NOT NULL,
    cause text NOT NULL
);
ALTER TABLE ONLY public.refusal ALTER COLUMN id SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN member SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN first_at SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN last_at SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN attempts SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN kind SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN user_name SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN address SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN target SET (pg_attver=29406360);
ALTER TABLE ONLY public.refusal ALTER COLUMN cause SET (pg_attver=29406360);
ALTER TABLE public.refusal OWNER TO lamina_audit;
COMMENT ON TABLE public.refusal IS 'Refused attempts; like ones within an hour are counted in one row';
CREATE TABLE public.remote_block (
    id uuid NOT NULL,
    member text NOT NULL,
    peer text NOT NULL,
    title_id uuid NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    first_block integer NOT NULL,
    last_block integer NOT NULL,
    layers integer NOT NULL
);
ALTER TABLE ONLY public.remote_block ALTER COLUMN id SET (pg_attver=29165480);
ALTER TABLE ONLY public.remote_block ALTER COLUMN member SET (pg_attver=29165480);
ALTER TABLE ONLY public.remote_block ALTER COLUMN peer SET (pg_attver=29165480);
ALTER TABLE ONLY public.remote_block ALTER COLUMN title_id SET (pg_attver=29165480);
ALTER TABLE ONLY public.remote_block ALTER COLUMN origin SET (pg_attver=29165480);
ALTER TABLE ONLY public.remote_block ALTER COLUMN path SET (pg_attver=29165480);
ALTER TABLE ONLY public.remote_block ALTER COLUMN first_block SET (pg_attver=29165480);
ALTER TABLE ONLY public.remote_block ALTER COLUMN last_block SET (pg_attver=29165480);
ALTER TABLE ONLY public.remote_block ALTER COLUMN layers SET (pg_attver=29165480);
ALTER TABLE public.remote_block OWNER TO lamina;
COMMENT ON TABLE public.remote_block IS 'The remote table: runs of blocks that peers have offered, with so many of their lowest layers';
CREATE TABLE public.remote_peer (
    id uuid NOT NULL,
    member text NOT NULL,
    peer text NOT NULL,
    state text NOT NULL,
    cause text NOT NULL,
    round_trip_millis double precision,
    bits_per_second bigint,
    received_bytes bigint NOT NULL,
    sent_bytes bigint NOT NULL
);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN id SET (pg_attver=29150368);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN member SET (pg_attver=29150368);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN peer SET (pg_attver=29150368);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN state SET (pg_attver=29150368);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN cause SET (pg_attver=29150368);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN round_trip_millis SET (pg_attver=29150368);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN bits_per_second SET (pg_attver=29150368);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN received_bytes SET (pg_attver=29150368);
ALTER TABLE ONLY public.remote_peer ALTER COLUMN sent_bytes SET (pg_attver=29150368);
ALTER TABLE public.remote_peer OWNER TO lamina;
COMMENT ON TABLE public.remote_peer IS 'The remote table: the delay and bandwidth measured for each peer';
CREATE VIEW public.report_admin_audit AS
 SELECT id,
    changed_at,
    user_name,
    address,
    action,
    subject,
    before,
    after,
    member
   FROM public.admin_change;
ALTER VIEW public.report_admin_audit OWNER TO lamina;
COMMENT ON VIEW public.report_admin_audit IS 'One row for each administrative change';
CREATE VIEW public.report_delivered_quality AS
 SELECT day,
    origin,
    viewings,
    thinned_viewings,
    frozen_viewings,
    pictures,
    dropped_pictures,
    round(((pictures)::numeric / (NULLIF((pictures + dropped_pictures), 0))::numeric), 4) AS picture_ratio,
    round((((startup_micros)::numeric / '1000000'::numeric) / (NULLIF(startups, 0))::numeric), 3) AS mean_startup_seconds,
    freezes,
    round(((frozen_micros)::numeric / '1000000'::numeric), 3) AS frozen_seconds,
    round(((played_micros)::numeric / '1000000'::numeric), 3) AS played_seconds
   FROM public.quality_day;
ALTER VIEW public.report_delivered_quality OWNER TO lamina;
COMMENT ON VIEW public.report_delivered_quality IS 'Ended viewings by the day on which they started and by origin';
CREATE VIEW public.report_evictions AS
 SELECT hour,
    title_id,
    origin,
    path,
    cause,
    segments,
    bytes,
    member
   FROM public.eviction;
ALTER VIEW public.report_evictions OWNER TO lamina;
COMMENT ON VIEW public.report_evictions IS 'What left the disk, by hour, title and cause';
CREATE VIEW public.report_peer_traffic AS
 SELECT day,
    peer,
    sent_bytes,
    received_bytes,
    member
   FROM public.peer_traffic;
ALTER VIEW public.report_peer_traffic OWNER TO lamina;
COMMENT ON VIEW public.report_peer_traffic IS 'Bytes sent to peers and taken from them, by day';
CREATE VIEW public.report_refused_attempts AS
 SELECT id,
    first_at,
    last_at,
    attempts,
    kind,
    user_name,
    address,
    target,
    cause,
    member
   FROM public.refusal;
ALTER VIEW public.report_refused_attempts OWNER TO lamina;
COMMENT ON VIEW public.report_refused_attempts IS 'Refused attempts; like ones within an hour are counted in one row';
CREATE TABLE public.title_total (
    title_id uuid NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    viewings bigint NOT NULL,
    bytes bigint NOT NULL,
    cached_bytes bigint NOT NULL,
    played_micros bigint NOT NULL,
    last_viewed_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.title_total ALTER COLUMN title_id SET (pg_attver=29475008);
ALTER TABLE ONLY public.title_total ALTER COLUMN origin SET (pg_attver=29475008);
ALTER TABLE ONLY public.title_total ALTER COLUMN path SET (pg_attver=29475008);
ALTER TABLE ONLY public.title_total ALTER COLUMN viewings SET (pg_attver=29475008);
ALTER TABLE ONLY public.title_total ALTER COLUMN bytes SET (pg_attver=29475008);
ALTER TABLE ONLY public.title_total ALTER COLUMN cached_bytes SET (pg_attver=29475008);
ALTER TABLE ONLY public.title_total ALTER COLUMN played_micros SET (pg_attver=29475008);
ALTER TABLE ONLY public.title_total ALTER COLUMN last_viewed_at SET (pg_attver=29475008);
ALTER TABLE public.title_total OWNER TO lamina;
COMMENT ON TABLE public.title_total IS 'The rows of reports.top_titles';
CREATE VIEW public.report_top_titles AS
 SELECT title_id,
    origin,
    path,
    viewings,
    bytes,
    cached_bytes,
    round(((played_micros)::numeric / '1000000'::numeric), 3) AS played_seconds,
    last_viewed_at
   FROM public.title_total;
ALTER VIEW public.report_top_titles OWNER TO lamina;
COMMENT ON VIEW public.report_top_titles IS 'Each title''s ended viewings, over all time';
CREATE TABLE public.title_month (
    month date NOT NULL,
    title_id uuid NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    viewings bigint NOT NULL,
    bytes bigint NOT NULL,
    cached_bytes bigint NOT NULL,
    played_micros bigint NOT NULL
);
ALTER TABLE ONLY public.title_month ALTER COLUMN month SET (pg_attver=29491960);
ALTER TABLE ONLY public.title_month ALTER COLUMN title_id SET (pg_attver=29491960);
ALTER TABLE ONLY public.title_month ALTER COLUMN origin SET (pg_attver=29491960);
ALTER TABLE ONLY public.title_month ALTER COLUMN path SET (pg_attver=29491960);
ALTER TABLE ONLY public.title_month ALTER COLUMN viewings SET (pg_attver=29491960);
ALTER TABLE ONLY public.title_month ALTER COLUMN bytes SET (pg_attver=29491960);
ALTER TABLE ONLY public.title_month ALTER COLUMN cached_bytes SET (pg_attver=29491960);
ALTER TABLE ONLY public.title_month ALTER COLUMN played_micros SET (pg_attver=29491960);
ALTER TABLE public.title_month OWNER TO lamina;
COMMENT ON TABLE public.title_month IS 'The rows of reports.top_titles_by_month';
CREATE VIEW public.report_top_titles_by_month AS
 SELECT month,
    title_id,
    origin,
    path,
    viewings,
    bytes,
    cached_bytes,
    round(((played_micros)::numeric / '1000000'::numeric), 3) AS played_seconds
   FROM public.title_month;
ALTER VIEW public.report_top_titles_by_month OWNER TO lamina;
COMMENT ON VIEW public.report_top_titles_by_month IS 'Each title''s ended viewings, by the month in which they started';
CREATE TABLE public.traffic (
    day date NOT NULL,
    origin text NOT NULL,
    member text NOT NULL,
    delivered_bytes bigint DEFAULT 0 NOT NULL,
    cached_bytes bigint DEFAULT 0 NOT NULL,
    peer_delivered_bytes bigint DEFAULT 0 NOT NULL,
    origin_bytes bigint DEFAULT 0 NOT NULL,
    peer_bytes bigint DEFAULT 0 NOT NULL,
    web_delivered_bytes bigint DEFAULT 0 NOT NULL,
    web_cached_bytes bigint DEFAULT 0 NOT NULL,
    web_origin_bytes bigint DEFAULT 0 NOT NULL
);
ALTER TABLE ONLY public.traffic ALTER COLUMN day SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN origin SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN member SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN delivered_bytes SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN cached_bytes SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN peer_delivered_bytes SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN origin_bytes SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN peer_bytes SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN web_delivered_bytes SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN web_cached_bytes SET (pg_attver=29256128);
ALTER TABLE ONLY public.traffic ALTER COLUMN web_origin_bytes SET (pg_attver=29256128);
ALTER TABLE public.traffic OWNER TO lamina;
COMMENT ON TABLE public.traffic IS 'Bytes by day and origin, counted as they flow. What members of a group relay to each other is left out, so their rows can be summed';
COMMENT ON COLUMN public.traffic.day IS 'In UTC';
COMMENT ON COLUMN public.traffic.member IS 'The member of a group that counted it; empty on a single node';
COMMENT ON COLUMN public.traffic.delivered_bytes IS 'RTP bytes sent to viewers, headers included, as in viewing.bytes';
COMMENT ON COLUMN public.traffic.cached_bytes IS 'The part of delivered_bytes that came from this member''s disk';
COMMENT ON COLUMN public.traffic.peer_delivered_bytes IS 'The part of delivered_bytes that came straight from the disk of a peer or another member';
COMMENT ON COLUMN public.traffic.origin_bytes IS 'All that fills read from the origin (media, RTCP and RTSP; with lead-ins, prefetches, preloads and failed fills), and the segments taken from an origin that is a peer. For a library, the media read from its files';
COMMENT ON COLUMN public.traffic.peer_bytes IS 'Segments taken from registered peers other than the origin itself';
COMMENT ON COLUMN public.traffic.web_delivered_bytes IS 'The bodies of web objects sent to viewers; not part of delivered_bytes';
COMMENT ON COLUMN public.traffic.web_cached_bytes IS 'The part of web_delivered_bytes that came from disk';
COMMENT ON COLUMN public.traffic.web_origin_bytes IS 'The bodies and header fields of the responses read from a web origin; not part of origin_bytes';
CREATE VIEW public.report_traffic_saved AS
 SELECT day,
    origin,
    delivered_bytes,
    cached_bytes,
    origin_bytes,
    peer_bytes,
    web_delivered_bytes,
    web_origin_bytes,
    (delivered_bytes - origin_bytes) AS saved_bytes,
    round((((delivered_bytes - origin_bytes))::numeric / (NULLIF(delivered_bytes, 0))::numeric), 4) AS saved_ratio
   FROM ( SELECT traffic.day,
            traffic.origin,
            (sum((traffic.delivered_bytes + traffic.web_delivered_bytes)))::bigint AS delivered_bytes,
            (sum((traffic.cached_bytes + traffic.web_cached_bytes)))::bigint AS cached_bytes,
            (sum((traffic.origin_bytes + traffic.web_origin_bytes)))::bigint AS origin_bytes,
            (sum(traffic.peer_bytes))::bigint AS peer_bytes,
            (sum(traffic.web_delivered_bytes))::bigint AS web_delivered_bytes,
            (sum(traffic.web_origin_bytes))::bigint AS web_origin_bytes
           FROM public.traffic
          GROUP BY traffic.day, traffic.origin) sums;
ALTER VIEW public.report_traffic_saved OWNER TO lamina;
COMMENT ON VIEW public.report_traffic_saved IS 'By day and origin: what viewers were sent, and what of it the origin''s link was spared';
CREATE TABLE public.viewing (
    id uuid NOT NULL,
    run uuid NOT NULL,
    origin text NOT NULL,
    path text NOT NULL,
    address text NOT NULL,
    port integer NOT NULL,
    player text NOT NULL,
    transport text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    ended_at timestamp with time zone,
    cause text,
    interrupted boolean NOT NULL,
    position_micros bigint NOT NULL,
    bytes bigint NOT NULL,
    cached_bytes bigint NOT NULL,
    pictures bigint,
    dropped_pictures bigint,
    member text DEFAULT ''::text NOT NULL,
    account text,
    peer text,
    thinned boolean GENERATED ALWAYS AS ((dropped_pictures > 0)) STORED,
    startup_micros bigint,
    freezes bigint,
    frozen_micros bigint,
    played_micros bigint,
    CONSTRAINT viewing_check CHECK (((ended_at IS NULL) = (cause IS NULL)))
);
ALTER TABLE ONLY public.viewing ALTER COLUMN id SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN run SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN origin SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN path SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN address SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN port SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN player SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN transport SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN started_at SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN ended_at SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN cause SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN interrupted SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN position_micros SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN bytes SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN cached_bytes SET (pg_attver=28850416);
ALTER TABLE ONLY public.viewing ALTER COLUMN pictures SET (pg_attver=29026136);
ALTER TABLE ONLY public.viewing ALTER COLUMN dropped_pictures SET (pg_attver=29026576);
ALTER TABLE ONLY public.viewing ALTER COLUMN member SET (pg_attver=29090672);
ALTER TABLE ONLY public.viewing ALTER COLUMN account SET (pg_attver=29222152);
ALTER TABLE ONLY public.viewing ALTER COLUMN peer SET (pg_attver=29222592);
ALTER TABLE ONLY public.viewing ALTER COLUMN thinned SET (pg_attver=29223032);
ALTER TABLE ONLY public.viewing ALTER COLUMN startup_micros SET (pg_attver=29224624);
ALTER TABLE ONLY public.viewing ALTER COLUMN freezes SET (pg_attver=29225528);
ALTER TABLE ONLY public.viewing ALTER COLUMN frozen_micros SET (pg_attver=29225968);
ALTER TABLE ONLY public.viewing ALTER COLUMN played_micros SET (pg_attver=29226416);
ALTER TABLE public.viewing OWNER TO lamina_audit;
COMMENT ON TABLE public.viewing IS 'Who watched what: one row for each RTSP session';
COMMENT ON COLUMN public.viewing.run IS 'Names the stretch from the node''s start to its stop in which the viewing took place';
COMMENT ON COLUMN public.viewing.player IS 'The User-Agent header: the viewer''s own text';
COMMENT ON COLUMN public.viewing.interrupted IS 'The node stopped without recording the end: ended_at is when it started again or its group missed it, and the counts are those of the viewing''s start';
COMMENT ON COLUMN public.viewing.bytes IS 'RTP bytes sent, headers included';
COMMENT ON COLUMN public.viewing.cached_bytes IS 'The part of bytes that came from disk';
COMMENT ON COLUMN public.viewing.pictures IS 'The pictures sent; 0 for a format that is never thinned, and null if it never played, or its end did not record it';
COMMENT ON COLUMN public.viewing.dropped_pictures IS 'The pictures left out to fit the viewer''s rate. Those of whole layers that were not read for it are estimated';
COMMENT ON COLUMN public.viewing.member IS 'The member of a group that served it; empty on a single node';
COMMENT ON COLUMN public.viewing.account IS 'The viewer account that it proved; null if it proved none';
COMMENT ON COLUMN public.viewing.peer IS 'The registered peer that the viewer proved to be; null for any other viewer';
COMMENT ON COLUMN public.viewing.thinned IS 'Whether pictures were left out; null where pictures is';
COMMENT ON COLUMN public.viewing.startup_micros IS 'From the viewer''s first request for the title until its first key frame was written; null if none was, or its end did not record it';
COMMENT ON COLUMN public.viewing.freezes IS 'How often a frame was due and there was none to send; null if it never played, or its end did not record it';
COMMENT ON COLUMN public.viewing.frozen_micros IS 'The length of the freezes together; null where freezes is';
COMMENT ON COLUMN public.viewing.played_micros IS 'The media time that was sent, without what seeks passed over; null where freezes is';
CREATE VIEW public.report_viewings AS
 SELECT id,
    started_at,
    ended_at,
    origin,
    path,
    account,
    address,
    port,
    player,
    transport,
    bytes,
    cached_bytes,
    round(((played_micros)::numeric / '1000000'::numeric), 3) AS played_seconds,
    round(((position_micros)::numeric / '1000000'::numeric), 3) AS position_seconds,
    thinned,
    pictures,
    dropped_pictures,
    round(((startup_micros)::numeric / '1000000'::numeric), 3) AS startup_seconds,
    freezes,
    round(((frozen_micros)::numeric / '1000000'::numeric), 3) AS frozen_seconds,
    interrupted,
    cause,
    peer,
    member
   FROM public.viewing;
ALTER VIEW public.report_viewings OWNER TO lamina;
COMMENT ON VIEW public.report_viewings IS 'Who watched what: one row for each viewing';
CREATE TABLE public.retention (
    single boolean DEFAULT true NOT NULL,
    days integer,
    member text DEFAULT ''::text NOT NULL,
    user_name text DEFAULT ''::text NOT NULL,
    address text DEFAULT ''::text NOT NULL,
    CONSTRAINT retention_days_check CHECK (((days >= 1) AND (days <= 36500))),
    CONSTRAINT retention_single_check CHECK (single)
);
ALTER TABLE ONLY public.retention ALTER COLUMN single SET (pg_attver=29424008);
ALTER TABLE ONLY public.retention ALTER COLUMN days SET (pg_attver=29424008);
ALTER TABLE ONLY public.retention ALTER COLUMN member SET (pg_attver=29424008);
ALTER TABLE ONLY public.retention ALTER COLUMN user_name SET (pg_attver=29424008);
ALTER TABLE ONLY public.retention ALTER COLUMN address SET (pg_attver=29424008);
ALTER TABLE public.retention OWNER TO lamina_audit;
COMMENT ON TABLE public.retention IS 'For how many days audit rows are kept, null for ever; and who said so';
CREATE TABLE public.sample (
    minute timestamp with time zone NOT NULL,
    member text NOT NULL,
    delivered_bytes bigint DEFAULT 0 NOT NULL,
    cached_bytes bigint DEFAULT 0 NOT NULL,
    origin_bytes bigint DEFAULT 0 NOT NULL,
    peer_bytes bigint DEFAULT 0 NOT NULL,
    viewings bigint DEFAULT 0 NOT NULL,
    startups bigint DEFAULT 0 NOT NULL,
    startup_micros bigint DEFAULT 0 NOT NULL,
    freezes bigint DEFAULT 0 NOT NULL,
    frozen_micros bigint DEFAULT 0 NOT NULL,
    viewers bigint DEFAULT 0 NOT NULL,
    disk_bytes bigint DEFAULT 0 NOT NULL
);
ALTER TABLE ONLY public.sample ALTER COLUMN minute SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN member SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN delivered_bytes SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN cached_bytes SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN origin_bytes SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN peer_bytes SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN viewings SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN startups SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN startup_micros SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN freezes SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN frozen_micros SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN viewers SET (pg_attver=29320160);
ALTER TABLE ONLY public.sample ALTER COLUMN disk_bytes SET (pg_attver=29320160);
ALTER TABLE public.sample OWNER TO lamina;
COMMENT ON TABLE public.sample IS 'What the overview draws: a row for each minute in which a member ran, for 35 days. Bytes are of video and web objects together';
COMMENT ON COLUMN public.sample.cached_bytes IS 'The part of delivered_bytes that came from a disk: this member''s, another member''s or a peer''s';
COMMENT ON COLUMN public.sample.viewings IS 'Those that started';
COMMENT ON COLUMN public.sample.startups IS 'The viewings that were sent their first key frame';
COMMENT ON COLUMN public.sample.startup_micros IS 'Their start-up times together';
COMMENT ON COLUMN public.sample.viewers IS 'The most viewings that were open at once';
COMMENT ON COLUMN public.sample.disk_bytes IS 'The most that the cache held';
CREATE VIEW public.segment AS
 SELECT b.title_id,
    t.origin,
    t.path,
    t.edition,
    b.number AS block,
    held.layer,
    b.layer_bytes[(held.layer + 1)] AS bytes,
    b.start_micros,
    b.end_micros,
    b.member
   FROM ((public.block b
     JOIN public.title t ON (((t.id = b.title_id) AND (t.member = b.member))))
     CROSS JOIN LATERAL unnest(b.held_layers) held(layer));
ALTER VIEW public.segment OWNER TO lamina;
COMMENT ON VIEW public.segment IS 'The cache table with one row for each segment on disk';
CREATE TABLE public.stretch (
    viewing_id uuid NOT NULL,
    number integer NOT NULL,
    started_at timestamp with time zone NOT NULL,
    from_micros bigint NOT NULL,
    to_micros bigint NOT NULL,
    layers integer NOT NULL
);
ALTER TABLE ONLY public.stretch ALTER COLUMN viewing_id SET (pg_attver=28983448);
ALTER TABLE ONLY public.stretch ALTER COLUMN number SET (pg_attver=28983448);
ALTER TABLE ONLY public.stretch ALTER COLUMN started_at SET (pg_attver=28983448);
ALTER TABLE ONLY public.stretch ALTER COLUMN from_micros SET (pg_attver=28983448);
ALTER TABLE ONLY public.stretch ALTER COLUMN to_micros SET (pg_attver=28983448);
ALTER TABLE ONLY public.stretch ALTER COLUMN layers SET (pg_attver=28983448);
ALTER TABLE public.stretch OWNER TO lamina;
COMMENT ON TABLE public.stretch IS 'What a viewing played without a pause, a seek or a change of layers';
CREATE TABLE public.viewer_account (
    name text NOT NULL,
    sealed_digest text NOT NULL
);
ALTER TABLE ONLY public.viewer_account ALTER COLUMN name SET (pg_attver=29794928);
ALTER TABLE ONLY public.viewer_account ALTER COLUMN sealed_digest SET (pg_attver=29794928);
ALTER TABLE public.viewer_account OWNER TO lamina;
COMMENT ON TABLE public.viewer_account IS 'The accounts with which viewers log in; they give no access to the console';
COMMENT ON COLUMN public.viewer_account.sealed_digest IS 'The Digest hash of name, realm and password, encrypted with the node''s key';
CREATE TABLE public.web_object (
    id uuid NOT NULL,
    origin text NOT NULL,
    source text NOT NULL,
    path text NOT NULL,
    variant text NOT NULL,
    status integer NOT NULL,
    fields text NOT NULL,
    validator text NOT NULL,
    length bigint,
    requested_at timestamp with time zone NOT NULL,
    received_at timestamp with time zone NOT NULL,
    used_at timestamp with time zone NOT NULL,
    member text DEFAULT ''::text NOT NULL
);
ALTER TABLE ONLY public.web_object ALTER COLUMN id SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN origin SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN source SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN path SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN variant SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN status SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN fields SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN validator SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN length SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN requested_at SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN received_at SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN used_at SET (pg_attver=29029840);
ALTER TABLE ONLY public.web_object ALTER COLUMN member SET (pg_attver=29088040);
ALTER TABLE public.web_object OWNER TO lamina;
COMMENT ON TABLE public.web_object IS 'The stored responses of http(s) origins; the files tell which of their slices are on disk';
COMMENT ON COLUMN public.web_object.source IS 'The origin''s URL when the response was fetched';
COMMENT ON COLUMN public.web_object.path IS 'What follows the origin''s name and its slash, query included';
COMMENT ON COLUMN public.web_object.variant IS 'A digest of the request''s fields that Vary names; empty without Vary';
COMMENT ON COLUMN public.web_object.fields IS 'The response''s header fields, one a line: the origin''s own text';
COMMENT ON COLUMN public.web_object.validator IS 'The strong ETag or Last-Modified that came with the bytes; empty if none did';
COMMENT ON COLUMN public.web_object.length IS 'Of the whole body; null while a chunked one is arriving';
COMMENT ON COLUMN public.web_object.member IS 'The member of a group in whose cache it is; empty on a single node';
CREATE VIEW reports.admin_audit AS
 SELECT id,
    changed_at,
    user_name,
    address,
    action,
    subject,
    before,
    after,
    member
   FROM public.report_admin_audit;
ALTER VIEW reports.admin_audit OWNER TO lamina;
COMMENT ON VIEW reports.admin_audit IS 'One row for each administrative change';
CREATE VIEW reports.delivered_quality AS
 SELECT day,
    origin,
    viewings,
    thinned_viewings,
    frozen_viewings,
    pictures,
    dropped_pictures,
    picture_ratio,
    mean_startup_seconds,
    freezes,
    frozen_seconds,
    played_seconds
   FROM public.report_delivered_quality;
ALTER VIEW reports.delivered_quality OWNER TO lamina;
COMMENT ON VIEW reports.delivered_quality IS 'Ended viewings by the day on which they started and by origin';
CREATE VIEW reports.evictions AS
 SELECT hour,
    title_id,
    origin,
    path,
    cause,
    segments,
    bytes,
    member
   FROM public.report_evictions;
ALTER VIEW reports.evictions OWNER TO lamina;
COMMENT ON VIEW reports.evictions IS 'What left the disk, by hour, title and cause';
CREATE VIEW reports.peer_traffic AS
 SELECT day,
    peer,
    sent_bytes,
    received_bytes,
    member
   FROM public.report_peer_traffic;
ALTER VIEW reports.peer_traffic OWNER TO lamina;
COMMENT ON VIEW reports.peer_traffic IS 'Bytes sent to peers and taken from them, by day';
CREATE VIEW reports.refused_attempts AS
 SELECT id,
    first_at,
    last_at,
    attempts,
    kind,
    user_name,
    address,
    target,
    cause,
    member
   FROM public.report_refused_attempts;
ALTER VIEW reports.refused_attempts OWNER TO lamina;
COMMENT ON VIEW reports.refused_attempts IS 'Refused attempts; like ones within an hour are counted in one row';
CREATE VIEW reports.top_titles AS
 SELECT title_id,
    origin,
    path,
    viewings,
    bytes,
    cached_bytes,
    played_seconds,
    last_viewed_at
   FROM public.report_top_titles;
ALTER VIEW reports.top_titles OWNER TO lamina;
COMMENT ON VIEW reports.top_titles IS 'Each title''s ended viewings, over all time';
CREATE VIEW reports.top_titles_by_month AS
 SELECT month,
    title_id,
    origin,
    path,
    viewings,
    bytes,
    cached_bytes,
    played_seconds
   FROM public.report_top_titles_by_month;
ALTER VIEW reports.top_titles_by_month OWNER TO lamina;
COMMENT ON VIEW reports.top_titles_by_month IS 'Each title''s ended viewings, by the month in which they started';
CREATE VIEW reports.traffic_saved AS
 SELECT day,
    origin,
    delivered_bytes,
    cached_bytes,
    origin_bytes,
    peer_bytes,
    web_delivered_bytes,
    web_origin_bytes,
    saved_bytes,
    saved_ratio
   FROM public.report_traffic_saved;
ALTER VIEW reports.traffic_saved OWNER TO lamina;
COMMENT ON VIEW reports.traffic_saved IS 'By day and origin: what viewers were sent, and what of it the origin''s link was spared';
CREATE VIEW reports.viewings AS
 SELECT id,
    started_at,
    ended_at,
    origin,
    path,
    account,
    address,
    port,
    player,
    transport,
    bytes,
    cached_bytes,
    played_seconds,
    position_seconds,
    thinned,
    pictures,
    dropped_pictures,
    startup_seconds,
    freezes,
    frozen_seconds,
    interrupted,
    cause,
    peer,
    member
   FROM public.report_viewings;
ALTER VIEW reports.viewings OWNER TO lamina;
COMMENT ON VIEW reports.viewings IS 'Who watched what: one row for each viewing';
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (1, '2027-01-01 05:32:18.356109+00', '', 'admin', '127.0.0.1', 'origin.put', 'plain', NULL, '{"url": "rtsp://127.0.0.1:9", "neverThin": true, "transport": "tcp", "maxSessions": 4, "bitsPerSecond": 8000000}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (2, '2027-01-01 05:32:18.606318+00', '', 'admin', '127.0.0.1', 'origin.put', 'login', NULL, '{"url": "rtsp://127.0.0.2:9", "password": "(set)", "username": "reader", "transport": "tcp"}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (3, '2027-01-01 05:32:18.677597+00', '', 'admin', '127.0.0.1', 'origin.put', 'ruled', NULL, '{"url": "rtsp://127.0.0.1:9", "transport": "tcp"}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (4, '2027-01-01 05:32:18.737407+00', '', 'admin', '127.0.0.1', 'origin.put', 'shut', NULL, '{"url": "rtsp://127.0.0.1:9", "transport": "tcp"}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (5, '2027-01-01 05:32:18.79754+00', '', 'admin', '127.0.0.1', 'origin.put', 'site', NULL, '{"url": "http://127.0.0.3:9", "transport": "tcp"}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (6, '2027-01-01 05:32:18.860266+00', '', 'admin', '127.0.0.1', 'viewer-account.put', 'ann', NULL, '{"name": "ann", "password": "set"}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (7, '2027-01-01 05:32:18.9321+00', '', 'admin', '127.0.0.1', 'access.put', 'ruled', '{"open": true}', '{"open": false, "accounts": ["ann"], "networks": ["10.1.0.0/16"], "signedAddresses": true}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (8, '2027-01-01 05:32:18.993173+00', '', 'admin', '127.0.0.1', 'access.put', 'shut', '{"open": true}', '{"open": false, "accounts": [], "networks": [], "signedAddresses": false}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (9, '2027-01-01 05:32:19.987561+00', '', 'admin', '127.0.0.1', 'user.put', 'ada', NULL, '{"role": "auditor", "password": "(set)"}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (10, '2027-01-01 05:32:20.046368+00', '', 'admin', '127.0.0.1', 'peer.put', 'lyon', NULL, '{"url": "rtsp://127.0.0.4:9", "secret": "(set)", "bitsPerSecond": 2000000}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (11, '2027-01-01 05:32:20.284032+00', '', 'admin', '127.0.0.1', 'policy.change', 'policy', '{"cacheBytes": "(default)"}', '{"cacheBytes": "50000000"}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (12, '2027-01-01 05:32:20.556602+00', '', 'admin', '127.0.0.1', 'preload.put', 'plain/Gr%C3%BC%C3%9Fe.mp4', NULL, '{"when": "now", "seconds": 4.0}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (13, '2027-01-01 05:32:20.572856+00', '', 'admin', '127.0.0.1', 'title.pin', 'plain/Gr%C3%BC%C3%9Fe.mp4', '{"pinned": false}', '{"pinned": true}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (14, '2027-01-01 05:32:20.917261+00', '', 'admin', '127.0.0.1', 'preload.put', 'login/clip.mp4', NULL, '{"when": "now", "seconds": 4.0}');
INSERT INTO public.admin_change OVERRIDING SYSTEM VALUE VALUES (15, '2027-01-01 05:32:20.926498+00', '', 'admin', '127.0.0.1', 'title.pin', 'login/clip.mp4', '{"pinned": false}', '{"pinned": true}');
INSERT INTO public.block VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 0, 0, 0, 2000000, -1074655822, false, '{2699,960,550,821}', '{0,1,2,3}', '');
INSERT INTO public.block VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 0, 0, 0, 2000000, -1074655822, false, '{2699,960,550,821}', '{0,1,2,3}', '');
INSERT INTO public.block VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 1, 2000000, -1074655822, 4000000, 0, true, '{2275,952,503,822}', '{0,1,2,3}', '');
INSERT INTO public.block VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 1, 2000000, -1074655822, 4000000, 0, true, '{2275,952,503,822}', '{0,1,2,3}', '');
INSERT INTO public.block VALUES ('15a1468f-613c-355a-896a-b79590c384b9', 0, 0, 0, 2000000, -1074655822, false, '{2699,960,550,821}', '{0,1,2,3}', '');
INSERT INTO public.block VALUES ('15a1468f-613c-355a-896a-b79590c384b9', 1, 2000000, -1074655822, 4000000, 0, true, '{2275,952,503,822}', '{0,1,2,3}', '');
INSERT INTO public.block VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', 0, 0, 0, 2000000, -1074655822, false, '{2699,960,550,821}', '{0,1,2,3}', '');
INSERT INTO public.block VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', 1, 2000000, -1074655822, 4000000, 0, true, '{2275,952,503,822}', '{0,1,2,3}', '');
INSERT INTO public.choice VALUES ('bffaf217-e423-4837-9b8d-3a16174387ed', 0, '2027-01-01 05:32:25.391252+00', 0, 0, 4, false, 'new', 'origin', 'ruled', 'no peer offers it');
INSERT INTO public.choice VALUES ('bffaf217-e423-4837-9b8d-3a16174387ed', 1, '2027-01-01 05:32:27.223252+00', 1, 1, 4, false, 'under_way', 'origin', 'ruled', 'a fill brings it already');
INSERT INTO public.choice VALUES ('c9ff0adf-c300-4242-a9a0-381b365a0497', 0, '2027-01-01 05:32:33.816728+00', 0, 0, 4, false, 'new', 'origin', 'library', 'no peer offers it');
INSERT INTO public.choice VALUES ('c9ff0adf-c300-4242-a9a0-381b365a0497', 1, '2027-01-01 05:32:33.849652+00', 1, 1, 4, false, 'queued', 'origin', 'library', 'a fill brings it already');
INSERT INTO public.choice VALUES ('6aa5d374-77cf-4d6a-8314-9eb52c649be0', 0, '2027-01-01 05:32:29.544366+00', 0, 1, 4, false, 'cached', 'disk', '', 'the disk has all that the viewer takes');
INSERT INTO public.counted_run VALUES ('82a12be0-672b-407e-aa0a-40791813e175', 11, '2027-01-01 05:32:40.459663+00');
INSERT INTO public.counted_run VALUES ('019c044e-7d10-4c97-ad48-8535f851b854', 1, '2027-01-01 05:33:43.183049+00');
INSERT INTO public.flyway_schema_history VALUES (1, '1', 'origins policy cache and viewings', 'SQL', 'V1__origins_policy_cache_and_viewings.sql', -1320618483, 'lamina', '2027-01-01 05:32:04.210161', 28, true);
INSERT INTO public.flyway_schema_history VALUES (2, '2', 'popularity pins preloads and history', 'SQL', 'V2__popularity_pins_preloads_and_history.sql', -728952336, 'lamina', '2027-01-01 05:32:04.281139', 20, true);
INSERT INTO public.flyway_schema_history VALUES (3, '3', 'link budgets', 'SQL', 'V3__link_budgets.sql', -648540778, 'lamina', '2027-01-01 05:32:04.31974', 11, true);
INSERT INTO public.flyway_schema_history VALUES (4, '4', 'pictures of a viewing', 'SQL', 'V4__pictures_of_a_viewing.sql', 1153546920, 'lamina', '2027-01-01 05:32:04.341178', 5, true);
INSERT INTO public.flyway_schema_history VALUES (5, '5', 'web objects', 'SQL', 'V5__web_objects.sql', -755988421, 'lamina', '2027-01-01 05:32:04.354435', 7, true);
INSERT INTO public.flyway_schema_history VALUES (6, '6', 'members of a group', 'SQL', 'V6__members_of_a_group.sql', -1496644738, 'lamina', '2027-01-01 05:32:04.369036', 26, true);
INSERT INTO public.flyway_schema_history VALUES (7, '7', 'peers', 'SQL', 'V7__peers.sql', 42771710, 'lamina', '2027-01-01 05:32:04.406326', 18, true);
INSERT INTO public.flyway_schema_history VALUES (8, '8', 'measurements', 'SQL', 'V8__measurements.sql', -1044622489, 'lamina', '2027-01-01 05:32:04.440784', 33, true);
INSERT INTO public.flyway_schema_history VALUES (9, '9', 'audit and reports', 'SQL', 'V9__audit_and_reports.sql', 1183225723, 'lamina', '2027-01-01 05:32:04.484154', 60, true);
INSERT INTO public.flyway_schema_history VALUES (10, '10', 'local users', 'SQL', 'V10__local_users.sql', -953470301, 'lamina', '2027-01-01 05:32:04.557768', 5, true);
INSERT INTO public.flyway_schema_history VALUES (11, '11', 'secrets and who may watch', 'SQL', 'V11__secrets_and_who_may_watch.sql', 224857522, 'lamina', '2027-01-01 05:32:04.568589', 7, true);
INSERT INTO public.flyway_schema_history VALUES (12, '12', 'policy history and preload lists', 'SQL', 'V12__policy_history_and_preload_lists.sql', -1374664375, 'lamina', '2027-01-01 05:32:04.582566', 11, true);
INSERT INTO public.flyway_schema_history VALUES (13, '13', 'sizes of titles', 'SQL', 'V13__sizes_of_titles.sql', -2059187126, 'lamina', '2027-01-01 05:32:04.600443', 4, true);
INSERT INTO public.flyway_schema_history VALUES (14, '14', 'recorders and freshness', 'SQL', 'V14__recorders_and_freshness.sql', 1958039512, 'lamina', '2027-01-01 05:32:04.612135', 11, true);
INSERT INTO public.flyway_schema_history VALUES (15, '15', 'planned sums', 'SQL', 'V15__planned_sums.sql', 2010315423, 'lamina', '2027-01-01 05:32:04.627785', 5, true);
INSERT INTO public.history VALUES ('bffaf217-e423-4837-9b8d-3a16174387ed', '15a1468f-613c-355a-896a-b79590c384b9', 4000000, 2, 2, '{1243.5,478,263.25,410.75}');
INSERT INTO public.history VALUES ('6aa5d374-77cf-4d6a-8314-9eb52c649be0', '5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 4000000, 2, 2, '{1243.5,478,263.25,410.75}');
INSERT INTO public.history VALUES ('c9ff0adf-c300-4242-a9a0-381b365a0497', 'c07351e3-fdc8-374a-8014-a38a2b7e4629', 4000000, 2, 2, '{1243.5,478,263.25,410.75}');
INSERT INTO public.key_proof VALUES ('key', 'v1:LImkyg5qUg7gBX82yQ/VPG2u6r7mljfSBiHnqQ==');
INSERT INTO public.local_user VALUES ('ada', 'auditor', 'PBKDF2WithHmacSHA512:220000:2ok+w00Q9BtLbyYJ1k4MnwvfNK3/Qrq6R1O8WWrff18=:aCi/2zmzm8lvwgxpi9hcKX+1d7byF4ONVurEMENVivl5wUWKXn6523J/uHXI/X/xtDKFnnvjLZQwSnbfQGOZgw==');
INSERT INTO public.origin VALUES ('library', '@LIBRARY@', NULL, NULL, 'tcp', NULL, NULL, NULL, NULL, NULL, false, '3da2dc95-03dd-4937-ad8a-ad670f33db73', NULL, NULL, NULL, NULL);
INSERT INTO public.origin VALUES ('plain', 'rtsp://127.0.0.1:9', NULL, NULL, 'tcp', 4, 8000000, NULL, NULL, NULL, true, 'c523a4f9-131a-4596-82a9-e100f341fffb', NULL, NULL, NULL, NULL);
INSERT INTO public.origin VALUES ('login', 'rtsp://127.0.0.2:9', 'reader', NULL, 'tcp', NULL, NULL, NULL, NULL, NULL, false, '3c5a9e8e-e291-4ae4-8063-5c7f00c2cd5f', 'v1:EwJLPxcbHIVYY5ysoqlayATohVb10NIoeMz1WJ7F5VrGic917ipGrbM=', NULL, NULL, NULL);
INSERT INTO public.origin VALUES ('ruled', 'rtsp://127.0.0.1:9', NULL, NULL, 'tcp', NULL, NULL, NULL, NULL, NULL, false, '90dad9f8-6736-42da-b66d-bc6f7aabb2f1', NULL, NULL, NULL, NULL);
INSERT INTO public.origin VALUES ('shut', 'rtsp://127.0.0.1:9', NULL, NULL, 'tcp', NULL, NULL, NULL, NULL, NULL, false, '93180054-f853-4d8e-9f66-d5ac5182f711', NULL, NULL, NULL, NULL);
INSERT INTO public.origin VALUES ('site', 'http://127.0.0.3:9', NULL, NULL, 'tcp', NULL, NULL, NULL, NULL, NULL, false, 'a69b6d1b-eebc-4ec7-9545-d91ce7c8df38', NULL, NULL, NULL, NULL);
INSERT INTO public.origin_access VALUES ('ruled', '{10.1.0.0/16}', '{ann}', 'v1:XZMg3e7l10lrywpAfiGx3djeAgyxz07lTGuwdwV69XivsLF3McEq76Ux7KwPKRhoiRHpLVK5q/wlEK3ZM2YOGeo3EdxLAIHOyzQRRXIe8Sdk0vSDdswb+GYqKqE=');
INSERT INTO public.origin_access VALUES ('shut', '{}', '{}', NULL);
INSERT INTO public.peer VALUES ('lyon', 'rtsp://127.0.0.4:9', NULL, 2000000, 'v1:ATbXmkjCRMqU5rQof0MwZbQ7I5qnO4OdE+J+6UE+pmzdp35UB0rYzU4=');
INSERT INTO public.pin VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 'plain', 'Gr%C3%BC%C3%9Fe.mp4');
INSERT INTO public.pin VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 'login', 'clip.mp4');
INSERT INTO public.policy VALUES ('cacheBytes', '50000000');
INSERT INTO public.policy_change VALUES (1, '2027-01-01 05:32:20.246675+00', 'admin', NULL);
INSERT INTO public.policy_change_field VALUES (1, 'cacheBytes', '10000000000', '50000000');
INSERT INTO public.preload VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 1, 'plain', 'Gr%C3%BC%C3%9Fe.mp4', 'e0e2e5c6-ae1f-4e0c-9b2c-16fcb2bf64c0', 4000000, 4000000, false, 'done', '', '');
INSERT INTO public.preload VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 2, 'login', 'clip.mp4', 'a2d4bb4d-feed-4158-b21d-f4d7a23f44be', 4000000, 4000000, false, 'done', '', '');
INSERT INTO public.quality_day VALUES ('2027-01-01', 'ruled', 1, 0, 0, 40, 0, 1, 172819, 0, 0, 3800000);
INSERT INTO public.quality_day VALUES ('2027-01-01', 'login', 1, 0, 0, 40, 0, 1, 37468, 0, 0, 3800000);
INSERT INTO public.quality_day VALUES ('2027-01-01', 'library', 1, 0, 0, 40, 0, 1, 229944, 0, 0, 3800000);
INSERT INTO public.refusal VALUES ('884b6187-e71b-4310-8dba-f4164e26bac8', '', '2027-01-01 05:32:40.359382+00', '2027-01-01 05:32:40.359382+00', 1, 'login', 'ada', '127.0.0.1', 'GET /api/v1/account', 'The user name or the password is wrong');
INSERT INTO public.remote_peer VALUES ('5e5d85d8-c9a4-38ae-8f03-2378be84b3fe', '', 'lyon', 'down', 'cannot connect to the peer: Connection refused at 127.0.0.4:9', NULL, NULL, 0, 0);
INSERT INTO public.retention VALUES (true, NULL, '', '', '');
INSERT INTO public.sample VALUES ('2027-01-01 05:32:00+00', '', 22431, 7474, 35085, 0, 3, 3, 440231, 0, 0, 1, 38371);
INSERT INTO public.sample VALUES ('2027-01-01 05:33:00+00', '', 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 38371);
INSERT INTO public.standing VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 'e0e2e5c6-ae1f-4e0c-9b2c-16fcb2bf64c0', '\x0141dacdce992560420009415fb551ec130379413fb551ec130379411fb551ec13037940ffb551ec13037940dfb551ec13037940bfb551ec130379409fb551ec130379407fb551ec130379405fb551ec1303790000000000000000000000000000', '');
INSERT INTO public.standing VALUES ('15a1468f-613c-355a-896a-b79590c384b9', '8f8f4482-3524-4387-bf6b-b2638f723113', '\x0141dacdce9b478d500009415fb551ed7f072b413fb551ed7f072b411fb551ed7f072b40ffb551ed7f072b40dfb551ed7f072b40bfb551ed7f072b409fb551ed7f072b407fb551ed7f072b405fb551ed7f072b3ff000000000000000033ff00000000000003ff00000000000003ff000000000000000040000000000000000000000000000000000000000000000003ff00000000000000001000000006b379cdb00043ff00000000000003ff00000000000003ff00000000000003ff000000000000000043ff00000000000003ff00000000000003ff00000000000003ff0000000000000', '');
INSERT INTO public.standing VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 'a2d4bb4d-feed-4158-b21d-f4d7a23f44be', '\x0141dacdce9c4ef9db0009415fb55219d2fca3413fb5529ee61f59411fb554b33bcb6c40ffb55d0494c41440dfb57e49f938cf40bfb6035f8b303d409fb817b5d31716407fc0690ef2b4c5405fe1ae73712c123ff000000000000000033ff00000000000003ff00000000000003ff000000000000000040000000000000000000000000000000000000000000000003ff00000000000000001000000006b379cdf00043ff00000000000003ff00000000000003ff00000000000003ff000000000000000043ff00000000000003ff00000000000003ff00000000000003ff0000000000000', '');
INSERT INTO public.standing VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', '64f872d5-e6ff-4bf5-b96a-e40154455d56', '\x0141dacdce9d60c49c0009415fb551effccf72413fb551effccf72411fb551effccf7240ffb551effccf7240dfb551effccf7240bfb551effccf72409fb551effccf72407fb551effccf72405fb551effccf723ff000000000000000033ff00000000000003ff00000000000003ff000000000000000040000000000000000000000000000000000000000000000003ff00000000000000001000000006b379ce300043ff00000000000003ff00000000000003ff00000000000003ff000000000000000043ff00000000000003ff00000000000003ff00000000000003ff0000000000000', '');
INSERT INTO public.standing_layer VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 0, 0, 0, 0, false, '');
INSERT INTO public.standing_layer VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 1, 0, 0, 0, false, '');
INSERT INTO public.standing_layer VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 2, 0, 0, 0, false, '');
INSERT INTO public.standing_layer VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 3, 0, 0, 0, false, '');
INSERT INTO public.standing_layer VALUES ('15a1468f-613c-355a-896a-b79590c384b9', 0, 1, 1, 4, false, '');
INSERT INTO public.standing_layer VALUES ('15a1468f-613c-355a-896a-b79590c384b9', 1, 1, 1, 3, false, '');
INSERT INTO public.standing_layer VALUES ('15a1468f-613c-355a-896a-b79590c384b9', 2, 1, 1, 2, false, '');
INSERT INTO public.standing_layer VALUES ('15a1468f-613c-355a-896a-b79590c384b9', 3, 1, 1, 1, false, '');
INSERT INTO public.standing_layer VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 0, 1, 1, 4, false, '');
INSERT INTO public.standing_layer VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 1, 1, 1, 3, false, '');
INSERT INTO public.standing_layer VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 2, 1, 1, 2, false, '');
INSERT INTO public.standing_layer VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 3, 1, 1, 1, false, '');
INSERT INTO public.standing_layer VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', 0, 1, 1, 4, false, '');
INSERT INTO public.standing_layer VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', 1, 1, 1, 3, false, '');
INSERT INTO public.standing_layer VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', 2, 1, 1, 2, false, '');
INSERT INTO public.standing_layer VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', 3, 1, 1, 1, false, '');
INSERT INTO public.stretch VALUES ('bffaf217-e423-4837-9b8d-3a16174387ed', 0, '2027-01-01 05:32:25.345+00', 0, 4000000, 4);
INSERT INTO public.stretch VALUES ('6aa5d374-77cf-4d6a-8314-9eb52c649be0', 0, '2027-01-01 05:32:29.527+00', 0, 4000000, 4);
INSERT INTO public.stretch VALUES ('c9ff0adf-c300-4242-a9a0-381b365a0497', 0, '2027-01-01 05:32:33.799+00', 0, 4000000, 4);
INSERT INTO public.title VALUES ('fd3e917d-6205-38a9-8f91-56a34c86a287', 'plain', 'Gr%C3%BC%C3%9Fe.mp4', 'e0e2e5c6-ae1f-4e0c-9b2c-16fcb2bf64c0', 'm=video 0 RTP/AVP 96
a=rtpmap:96 H264/90000
a=fmtp:96 packetization-mode=1;sprop-parameter-sets=Z2QACqzZRifmwEQAAAMABAAAAwBQPEiWWA==,aOvghLIs;profile-level-id=64000a;level-asymmetry-allowed=1
a=framerate:10
', 4000000, '', 9582, '', NULL, false);
INSERT INTO public.title VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 'login', 'clip.mp4', 'a2d4bb4d-feed-4158-b21d-f4d7a23f44be', 'm=video 0 RTP/AVP 96
a=rtpmap:96 H264/90000
a=fmtp:96 packetization-mode=1;sprop-parameter-sets=Z2QACqzZRifmwEQAAAMABAAAAwBQPEiWWA==,aOvghLIs;profile-level-id=64000a;level-asymmetry-allowed=1
a=framerate:10
', 4000000, '', 9582, '', NULL, false);
INSERT INTO public.title VALUES ('15a1468f-613c-355a-896a-b79590c384b9', 'ruled', 'clip.mp4', '8f8f4482-3524-4387-bf6b-b2638f723113', 'm=video 0 RTP/AVP 96
a=rtpmap:96 H264/90000
a=fmtp:96 packetization-mode=1;sprop-parameter-sets=Z2QACqzZRifmwEQAAAMABAAAAwBQPEiWWA==,aOvghLIs;profile-level-id=64000a;level-asymmetry-allowed=1
a=framerate:10
', 4000000, '', 9582, '', NULL, false);
INSERT INTO public.title VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', 'library', 'clip.mp4', '64f872d5-e6ff-4bf5-b96a-e40154455d56', 'm=video 0 RTP/AVP 96
a=rtpmap:96 H264/90000
a=fmtp:96 packetization-mode=1;profile-level-id=64000a;sprop-parameter-sets=Z2QACqzZRifmwEQAAAMABAAAAwBQPEiWWA==,aOvghLIs;x-file=8444-1577836800000000
', 4000000, '', 9582, '', NULL, false);
INSERT INTO public.title_month VALUES ('2027-01-01', '15a1468f-613c-355a-896a-b79590c384b9', 'ruled', 'clip.mp4', 1, 7474, 0, 3800000);
INSERT INTO public.title_month VALUES ('2027-01-01', '5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 'login', 'clip.mp4', 1, 7474, 7474, 3800000);
INSERT INTO public.title_month VALUES ('2027-01-01', 'c07351e3-fdc8-374a-8014-a38a2b7e4629', 'library', 'clip.mp4', 1, 7474, 0, 3800000);
INSERT INTO public.title_total VALUES ('15a1468f-613c-355a-896a-b79590c384b9', 'ruled', 'clip.mp4', 1, 7474, 0, 3800000, '2027-01-01 05:32:25.345849+00');
INSERT INTO public.title_total VALUES ('5c8ce6de-eedf-341f-96c1-7fef75f4d6dc', 'login', 'clip.mp4', 1, 7474, 7474, 3800000, '2027-01-01 05:32:29.527183+00');
INSERT INTO public.title_total VALUES ('c07351e3-fdc8-374a-8014-a38a2b7e4629', 'library', 'clip.mp4', 1, 7474, 0, 3800000, '2027-01-01 05:32:33.799143+00');
INSERT INTO public.traffic VALUES ('2027-01-01', 'plain', '', 0, 0, 0, 9108, 0, 0, 0, 0);
INSERT INTO public.traffic VALUES ('2027-01-01', 'ruled', '', 7474, 0, 0, 9088, 0, 0, 0, 0);
INSERT INTO public.traffic VALUES ('2027-01-01', 'login', '', 7474, 7474, 0, 9273, 0, 0, 0, 0);
INSERT INTO public.traffic VALUES ('2027-01-01', 'library', '', 7474, 0, 0, 7474, 0, 0, 0, 0);
INSERT INTO public.traffic VALUES ('2027-01-01', 'site', '', 0, 0, 0, 0, 0, 9, 0, 142);
INSERT INTO public.viewer_account VALUES ('ann', 'v1:zqs6dkeeushogEOLOohAdqFyD1jtgldEAorJOCWpxp5BL8zr5eH8gXkZM+csRefACGzcN4RbMVhfpzKw');
INSERT INTO public.viewing VALUES ('bffaf217-e423-4837-9b8d-3a16174387ed', 'd17c654d-c9ec-404a-baca-e2a7ca8080e4', 'ruled', 'clip.mp4', '127.0.0.1', 44848, 'Lavf59.27.100', 'tcp', '2027-01-01 05:32:25.345849+00', '2027-01-01 05:32:29.385246+00', 'the viewer ended it', false, 3800000, 7474, 0, 40, 0, '', 'ann', NULL, DEFAULT, 172819, 0, 0, 3800000);
INSERT INTO public.viewing VALUES ('6aa5d374-77cf-4d6a-8314-9eb52c649be0', 'd17c654d-c9ec-404a-baca-e2a7ca8080e4', 'login', 'clip.mp4', '127.0.0.1', 44858, 'Lavf59.27.100', 'tcp', '2027-01-01 05:32:29.527183+00', '2027-01-01 05:32:33.437127+00', 'the viewer ended it', false, 3800000, 7474, 7474, 40, 0, '', NULL, NULL, DEFAULT, 37468, 0, 0, 3800000);
INSERT INTO public.viewing VALUES ('c9ff0adf-c300-4242-a9a0-381b365a0497', 'd17c654d-c9ec-404a-baca-e2a7ca8080e4', 'library', 'clip.mp4', '127.0.0.1', 43728, 'Lavf59.27.100', 'tcp', '2027-01-01 05:32:33.799143+00', '2027-01-01 05:32:37.72125+00', 'the viewer ended it', false, 3800000, 7474, 0, 40, 0, '', NULL, NULL, DEFAULT, 229944, 0, 0, 3800000);
INSERT INTO public.web_object VALUES ('edc5dcf0-b564-41e0-ba47-4c6ecd9684d8', 'site', 'http://127.0.0.3:9', 'notes.txt', '', 200, 'Server: BaseHTTP/0.6 Python/3.11.7
Date: Fri, 01 Jan 2027 05:32:38 GMT
Cache-Control: max-age=2000000000
ETag: "1"
Content-Length: 9
', '"1"', 9, '2027-01-01 05:32:38.10855+00', '2027-01-01 05:32:38.717325+00', '2027-01-01 05:32:38.748268+00', '');
SELECT pg_catalog.setval('public.admin_change_id_seq', 15, true);
SELECT pg_catalog.setval('public.preload_list_id_seq', 1, false);
ALTER TABLE ONLY public.admin_change
    ADD CONSTRAINT admin_change_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.block
    ADD CONSTRAINT block_pkey PRIMARY KEY (title_id, member, number);
ALTER TABLE ONLY public.choice
    ADD CONSTRAINT choice_pkey PRIMARY KEY (viewing_id, number);
ALTER TABLE ONLY public.counted_run
    ADD CONSTRAINT counted_run_pkey PRIMARY KEY (run);
ALTER TABLE ONLY public.eviction
    ADD CONSTRAINT eviction_pkey PRIMARY KEY (hour, title_id, cause, member);
ALTER TABLE ONLY public.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);
ALTER TABLE ONLY public.history
    ADD CONSTRAINT history_pkey PRIMARY KEY (viewing_id);
ALTER TABLE ONLY public.key_proof
    ADD CONSTRAINT key_proof_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.local_user
    ADD CONSTRAINT local_user_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.mark
    ADD CONSTRAINT mark_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.origin_access
    ADD CONSTRAINT origin_access_pkey PRIMARY KEY (origin);
ALTER TABLE ONLY public.origin
    ADD CONSTRAINT origin_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.peer
    ADD CONSTRAINT peer_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.peer_traffic
    ADD CONSTRAINT peer_traffic_pkey PRIMARY KEY (day, peer, member);
ALTER TABLE ONLY public.pin
    ADD CONSTRAINT pin_pkey PRIMARY KEY (title_id);
ALTER TABLE ONLY public.policy_change_field
    ADD CONSTRAINT policy_change_field_pkey PRIMARY KEY (number, name);
ALTER TABLE ONLY public.policy_change
    ADD CONSTRAINT policy_change_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.policy
    ADD CONSTRAINT policy_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.preload_list
    ADD CONSTRAINT preload_list_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.preload_list_row
    ADD CONSTRAINT preload_list_row_pkey PRIMARY KEY (list_id, number);
ALTER TABLE ONLY public.preload
    ADD CONSTRAINT preload_pkey PRIMARY KEY (title_id);
ALTER TABLE ONLY public.quality_day
    ADD CONSTRAINT quality_day_pkey PRIMARY KEY (day, origin);
ALTER TABLE ONLY public.refusal
    ADD CONSTRAINT refusal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.remote_block
    ADD CONSTRAINT remote_block_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.remote_peer
    ADD CONSTRAINT remote_peer_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.retention
    ADD CONSTRAINT retention_pkey PRIMARY KEY (single);
ALTER TABLE ONLY public.sample
    ADD CONSTRAINT sample_pkey PRIMARY KEY (minute, member);
ALTER TABLE ONLY public.standing_layer
    ADD CONSTRAINT standing_layer_pkey PRIMARY KEY (title_id, member, layer);
ALTER TABLE ONLY public.standing
    ADD CONSTRAINT standing_pkey PRIMARY KEY (title_id, member);
ALTER TABLE ONLY public.stretch
    ADD CONSTRAINT stretch_pkey PRIMARY KEY (viewing_id, number);
ALTER TABLE ONLY public.title_month
    ADD CONSTRAINT title_month_pkey PRIMARY KEY (title_id, month);
ALTER TABLE ONLY public.title
    ADD CONSTRAINT title_pkey PRIMARY KEY (id, member);
ALTER TABLE ONLY public.title_total
    ADD CONSTRAINT title_total_pkey PRIMARY KEY (title_id);
ALTER TABLE ONLY public.traffic
    ADD CONSTRAINT traffic_pkey PRIMARY KEY (day, origin, member);
ALTER TABLE ONLY public.viewer_account
    ADD CONSTRAINT viewer_account_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.viewing
    ADD CONSTRAINT viewing_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.web_object
    ADD CONSTRAINT web_object_pkey PRIMARY KEY (id);
CREATE INDEX admin_change_by_time ON public.admin_change USING btree (changed_at, id);
CREATE INDEX choice_chosen_at ON public.choice USING btree (chosen_at);
CREATE INDEX flyway_schema_history_s_idx ON public.flyway_schema_history USING btree (success);
CREATE INDEX preload_by_number ON public.preload USING btree (number);
CREATE INDEX preload_list_row_open ON public.preload_list_row USING btree (origin, state DESC, list_id, number) WHERE (state = ANY (ARRAY['waiting'::text, 'withdrawing'::text]));
CREATE INDEX refusal_by_time ON public.refusal USING btree (first_at, id);
CREATE INDEX stretch_by_start ON public.stretch USING btree (started_at, viewing_id, number);
CREATE INDEX title_by_origin ON public.title USING btree (origin);
CREATE INDEX title_month_by_origin ON public.title_month USING btree (origin);
CREATE INDEX title_month_by_viewings ON public.title_month USING btree (month, viewings, title_id);
CREATE INDEX title_total_by_viewings ON public.title_total USING btree (viewings, title_id);
CREATE INDEX viewing_by_account ON public.viewing USING btree (account, started_at) WHERE (account IS NOT NULL);
CREATE INDEX viewing_by_address ON public.viewing USING btree (address, started_at);
CREATE INDEX viewing_by_origin ON public.viewing USING btree (origin, started_at);
CREATE INDEX viewing_by_path ON public.viewing USING btree ("left"(path, 200), started_at);
CREATE INDEX viewing_by_start ON public.viewing USING btree (started_at);
CREATE INDEX viewing_open ON public.viewing USING btree (run) WHERE (ended_at IS NULL);
CREATE TRIGGER blocks_added AFTER INSERT ON public.block REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION public.count_blocks('1');
CREATE TRIGGER blocks_removed AFTER DELETE ON public.block REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION public.count_blocks('-1');
CREATE TRIGGER guard BEFORE UPDATE OR TRUNCATE ON public.admin_change FOR EACH STATEMENT EXECUTE FUNCTION public.audit_refuse();
CREATE TRIGGER guard BEFORE TRUNCATE ON public.refusal FOR EACH STATEMENT EXECUTE FUNCTION public.audit_refuse();
CREATE TRIGGER guard BEFORE DELETE OR TRUNCATE ON public.retention FOR EACH STATEMENT EXECUTE FUNCTION public.audit_refuse();
CREATE TRIGGER guard BEFORE TRUNCATE ON public.viewing FOR EACH STATEMENT EXECUTE FUNCTION public.audit_refuse();
CREATE TRIGGER guard_delete AFTER DELETE ON public.admin_change REFERENCING OLD TABLE AS gone FOR EACH STATEMENT EXECUTE FUNCTION public.audit_guard_deletion('changed_at < $1 and action <> ''retention.put''');
CREATE TRIGGER guard_delete AFTER DELETE ON public.refusal REFERENCING OLD TABLE AS gone FOR EACH STATEMENT EXECUTE FUNCTION public.audit_guard_deletion('first_at < $1 and last_at < $1');
CREATE TRIGGER guard_delete AFTER DELETE ON public.viewing REFERENCING OLD TABLE AS gone FOR EACH STATEMENT EXECUTE FUNCTION public.audit_guard_deletion('started_at < $1 and ended_at < $1');
CREATE TRIGGER guard_update BEFORE UPDATE ON public.refusal FOR EACH ROW EXECUTE FUNCTION public.audit_guard_refusal();
CREATE TRIGGER guard_update BEFORE UPDATE ON public.viewing FOR EACH ROW EXECUTE FUNCTION public.audit_guard_viewing();
CREATE TRIGGER record AFTER UPDATE ON public.retention FOR EACH ROW WHEN ((old.days IS DISTINCT FROM new.days)) EXECUTE FUNCTION public.audit_record_retention();
CREATE TRIGGER sum_insert AFTER INSERT ON public.viewing REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.sum_viewings();
CREATE TRIGGER sum_update AFTER UPDATE ON public.viewing REFERENCING OLD TABLE AS replaced NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.sum_viewings();
ALTER TABLE ONLY public.block
    ADD CONSTRAINT block_title_id_member_fkey FOREIGN KEY (title_id, member) REFERENCES public.title(id, member) ON DELETE CASCADE;
ALTER TABLE ONLY public.history
    ADD CONSTRAINT history_viewing_id_fkey FOREIGN KEY (viewing_id) REFERENCES public.viewing(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.origin
    ADD CONSTRAINT origin_link_fkey FOREIGN KEY (link) REFERENCES public.origin(name);
ALTER TABLE ONLY public.policy_change_field
    ADD CONSTRAINT policy_change_field_number_fkey FOREIGN KEY (number) REFERENCES public.policy_change(number) ON DELETE CASCADE;
ALTER TABLE ONLY public.policy_change
    ADD CONSTRAINT policy_change_rolls_back_fkey FOREIGN KEY (rolls_back) REFERENCES public.policy_change(number);
ALTER TABLE ONLY public.preload_list_row
    ADD CONSTRAINT preload_list_row_list_id_fkey FOREIGN KEY (list_id) REFERENCES public.preload_list(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.standing_layer
    ADD CONSTRAINT standing_layer_title_id_member_fkey FOREIGN KEY (title_id, member) REFERENCES public.standing(title_id, member) ON DELETE CASCADE;
ALTER TABLE ONLY public.standing
    ADD CONSTRAINT standing_title_id_member_fkey FOREIGN KEY (title_id, member) REFERENCES public.title(id, member) ON DELETE CASCADE;
ALTER TABLE ONLY public.stretch
    ADD CONSTRAINT stretch_viewing_id_fkey FOREIGN KEY (viewing_id) REFERENCES public.history(viewing_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.title
    ADD CONSTRAINT title_origin_fkey FOREIGN KEY (origin) REFERENCES public.origin(name) ON DELETE CASCADE;
GRANT ALL ON DATABASE lamina TO lamina;
GRANT ALL ON SCHEMA public TO lamina;
GRANT USAGE ON SCHEMA reports TO lamina_reports;
REVOKE ALL ON PROCEDURE public.publish_reports() FROM PUBLIC;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.admin_change TO lamina;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.refusal TO lamina;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.viewing TO lamina;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.retention TO lamina;
GRANT SELECT ON TABLE reports.admin_audit TO lamina_reports;
GRANT SELECT ON TABLE reports.delivered_quality TO lamina_reports;
GRANT SELECT ON TABLE reports.evictions TO lamina_reports;
GRANT SELECT ON TABLE reports.peer_traffic TO lamina_reports;
GRANT SELECT ON TABLE reports.refused_attempts TO lamina_reports;
GRANT SELECT ON TABLE reports.top_titles TO lamina_reports;
GRANT SELECT ON TABLE reports.top_titles_by_month TO lamina_reports;
GRANT SELECT ON TABLE reports.traffic_saved TO lamina_reports;
GRANT SELECT ON TABLE reports.viewings TO lamina_reports;
