-- Earlier releases wrote secret parameters into the audit, whose rows cannot be changed. The published views mask them.

create function masked(text) returns text language sql immutable parallel safe as $$
  select case
    -- These two tests spare most rows the expression, which is ten times slower.
    when strpos($1, '=') = 0
      or not lower($1 collate "C") like any ('{
        %token=%, %tokenhash=%, %signature=%, %secret=%, %password=%, %passwd=%, %passphrase=%, %credential=%,
        %credentials=%, %accesskeyid=%, %sessionid=%, %key=%, %sig=%, %sign=%, %auth=%, %authorization=%, %pass=%,
        %pwd=%, %jwt=%, %hmac=%, %ticket=%, %md5=%, %hdnts=%, %hdnea=%}')
    then $1
    else regexp_replace($1,
      '(?i)((?:^|[?&;/=])(?:[\w.-]{0,40}(?:token|tokenhash|signature|secret|password|passwd|passphrase|credential'
      '|credentials|apikey|accesskey|accesskeyid|authkey|authsign|sessionid)'
      '|(?:[\w.-]{0,40}[_.-])?(?:key|sig|sign|auth|authorization|pass|pwd|jwt|hmac|ticket)'
      '|md5|hdnts|hdnea)=)[^&\s"\\]+',
      '\1(hidden)', 'g')
  end
$$;
comment on function masked is 'A text without the values of parameters whose names say that they are secret';

create function published_query(report text) returns text language sql stable set search_path from current as $$
  select format('select %s from %I',
                string_agg(case when attname in ('path', 'subject', 'target', 'cause', 'before', 'after')
                                then format('masked(%1$I::text)::%2$s as %1$I', attname, format_type(atttypid, atttypmod))
                                else quote_ident(attname) end,
                           ', ' order by attnum),
                'report_' || report)
  from pg_attribute where attrelid = to_regclass('report_' || report) and attnum > 0
$$;
comment on function published_query is 'The query of a view in the schema reports';

-- A view of a report's name which is not Lamina's is left alone.
create function is_published(report text) returns boolean language sql stable set search_path from current as $$
  select exists (select from pg_class c
                   join pg_namespace n on n.oid = c.relnamespace
                   join pg_rewrite r on r.ev_class = c.oid
                   join pg_depend d on d.classid = 'pg_rewrite'::regclass and d.objid = r.oid
                 where n.nspname = 'reports' and c.relname = report and d.refobjid = to_regclass('report_' || report))
$$;
comment on function is_published is 'Whether the schema reports has Lamina''s view of a report';

create procedure republish_reports() language plpgsql set search_path from current as $$
declare
  report text;
begin
  foreach report in array array['viewings', 'admin_audit', 'refused_attempts', 'traffic_saved', 'top_titles',
                                'top_titles_by_month', 'delivered_quality', 'evictions', 'peer_traffic'] loop
    if is_published(report) then
      execute format('create or replace view reports.%I as %s', report, published_query(report));
    end if;
  end loop;
exception when insufficient_privilege then
  raise warning 'The views in the schema reports are out of date, and may show secrets (%); see CHANGELOG.md', sqlerrm;
end
$$;
comment on procedure republish_reports is 'Brings the views in the schema reports up to date, if the caller owns them';

alter procedure publish_reports rename to create_reports;
create procedure publish_reports() language plpgsql set search_path from current as $$
begin
  call create_reports();
  call republish_reports();
end
$$;
comment on procedure publish_reports is 'Creates the schema reports, its views and its role, as far as the caller may';
revoke all on procedure publish_reports from public;

call republish_reports();
