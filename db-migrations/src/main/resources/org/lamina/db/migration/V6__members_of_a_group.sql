-- Each member of a group has a cache of its own. A single node is the member ''.
alter table block drop constraint block_title_id_fkey;
alter table standing drop constraint standing_title_id_fkey;
alter table standing_layer drop constraint standing_layer_title_id_fkey;

alter table title
  add column member text not null default '',
  drop constraint title_pkey,
  add primary key (id, member);
alter table block
  add column member text not null default '',
  drop constraint block_pkey,
  add primary key (title_id, member, number),
  add foreign key (title_id, member) references title on delete cascade;
alter table standing
  add column member text not null default '',
  drop constraint standing_pkey,
  add primary key (title_id, member),
  add foreign key (title_id, member) references title on delete cascade;
alter table standing_layer
  add column member text not null default '',
  drop constraint standing_layer_pkey,
  add primary key (title_id, member, layer),
  add foreign key (title_id, member) references standing on delete cascade;
alter table web_object add column member text not null default '';
alter table preload add column member text not null default '';
alter table viewing add column member text not null default '';
comment on column title.member is 'The member of a group in whose cache it is; empty on a single node';
comment on column web_object.member is 'The member of a group in whose cache it is; empty on a single node';
comment on column preload.member is 'The member of a group that carries it out; empty on a single node';
comment on column viewing.member is 'The member of a group that served it; empty on a single node';
comment on column viewing.interrupted is 'The node stopped without recording the end: ended_at is when it started again or its group missed it, and the counts are those of the viewing''s start';

alter table origin add column generation uuid not null default gen_random_uuid();
comment on column origin.generation is 'New with each URL, so that members notice a move even if it has been undone since';

create or replace view segment as
select b.title_id, t.origin, t.path, t.edition, b.number as block, held.layer,
       b.layer_bytes[held.layer + 1] as bytes, b.start_micros, b.end_micros, b.member
from block b
join title t on t.id = b.title_id and t.member = b.member
cross join unnest(b.held_layers) as held (layer);

create or replace view popularity as
select l.title_id, t.origin, t.path, l.layer, l.popularity, l.weighted_hit, l.layer_weighted, l.locked, l.member
from standing_layer l
join standing s on s.title_id = l.title_id and s.member = l.member
join title t on t.id = s.title_id and t.member = s.member and t.edition = s.edition;
