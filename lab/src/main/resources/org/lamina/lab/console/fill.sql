-- A year of use of the origins o0 to o9. The settings bench.titles and bench.viewings say how much.
select setseed(0.5);

create temporary table names as
select n, title_id(origin, path) as id, origin, path
from generate_series(0, current_setting('bench.titles')::int - 1) n,
     lateral (select 'o' || n % 10 as origin, 'course-' || n / 100 || '/lecture-' || n || '.mp4' as path) name;

insert into title (id, origin, path, edition, media, duration_micros)
select id, origin, path, id, E'm=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n', 600000000 from names;

insert into block (title_id, number, start_micros, start_print, end_micros, end_print, last, layer_bytes, held_layers)
select id, b, b * 2000000, b, (b + 1) * 2000000, b + 1, false, '{200000,100000,100000,100000}', '{0,1,2,3}'
from names, generate_series(0, n % 9) b;

insert into standing (title_id, edition, memory) select id, id, '\x01' from names;

insert into standing_layer (title_id, layer, popularity, weighted_hit, layer_weighted, locked)
select id, layer, 100.0 / (n + 1 + layer), 100.0 / (n + 1 + layer), 400.0 / (n + 1 + layer), false
from names, generate_series(0, 3) layer;

-- A cube makes a few titles popular and leaves a long tail.
insert into viewing (id, run, origin, path, account, address, port, player, transport, started_at, ended_at, cause,
                     interrupted, position_micros, bytes, cached_bytes, pictures, dropped_pictures, startup_micros,
                     freezes, frozen_micros, played_micros)
select lpad(to_hex(v), 32, '0')::uuid, '00000000-0000-0000-0000-000000000000', 'o' || n % 10,
       'course-' || n / 100 || '/lecture-' || n || '.mp4', case when v % 4 = 0 then 'student' || v % 5000 end,
       '10.0.' || v % 199 || '.' || v % 251, 30000 + v % 30000, 'LibVLC/3.0.21 (LIVE555 Streaming Media v2016.11.28)',
       'tcp', at, at + interval '5 minutes', 'TEARDOWN', false, 300000000, 75000000, 7500000 * (v % 11), 7500,
       case when v % 20 = 0 then 500 else 0 end, 50000 + v % 100000, (v % 50 = 0)::int, (v % 50 = 0)::int * 400000, 300000000
from (select v, floor(random() ^ 3 * current_setting('bench.titles')::int)::int as n,
             now() - interval '1 hour' - interval '365 days' * (1 - v / current_setting('bench.viewings')::float) as at
      from generate_series(1, current_setting('bench.viewings')::int) v) drawn;

insert into traffic (day, origin, member, delivered_bytes, cached_bytes, origin_bytes)
select day, origin, '', viewings * 75000000, viewings * 37500000, viewings * 40000000 from quality_day
on conflict do nothing;

insert into peer_traffic (day, peer, member, sent_bytes, received_bytes)
select current_date - back, 'branch' || peer, '', 1000000000, 2000000000
from generate_series(1, 365) back, generate_series(1, 5) peer;

insert into sample (minute, member, delivered_bytes, cached_bytes, origin_bytes, viewings, startups, startup_micros, viewers)
select date_trunc('minute', now()) - back * interval '1 minute', '', 750000000, 375000000, 400000000, 10, 10, 1000000, 50
from generate_series(1, 35 * 24 * 60) back
on conflict do nothing;

insert into eviction (hour, title_id, cause, member, origin, path, segments, bytes)
select date_trunc('hour', now()) - (1 + n % 4000 + 4000 * round) * interval '1 hour', id, 'space', '', origin, path, 40, 5000000
from names, generate_series(0, 1) round;

insert into admin_change (changed_at, member, user_name, address, action, subject, before, after)
select now() - n * interval '5 minutes', '', 'admin', '10.0.0.1', 'title.pin', origin || '/' || path,
       '{"pinned": false}', '{"pinned": true}'
from names;

insert into refusal (id, member, first_at, last_at, attempts, kind, address, target, cause)
select id, '', now() - n * interval '5 minutes', now() - n * interval '5 minutes', 1, 'viewing', '10.9.9.9',
       origin || '/' || path, 'no rule admits this address'
from names;
