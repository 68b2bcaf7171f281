alter table title add column cached_bytes bigint not null default 0;
comment on column title.cached_bytes is 'The sum of its segments on disk, kept by triggers on block';

create function held_bytes(layer_bytes bigint[], held_layers integer[]) returns bigint
language sql immutable
as 'select coalesce(sum(layer_bytes[layer + 1]), 0)::bigint from unnest(held_layers) as layer';

create function count_blocks() returns trigger
language plpgsql set search_path from current
as $$
begin
  update title t set cached_bytes = t.cached_bytes + tg_argv[0]::integer * s.bytes
  from (select title_id, member, sum(held_bytes(layer_bytes, held_layers)) as bytes from changed group by 1, 2) s
  where t.id = s.title_id and t.member = s.member;
  return null;
end
$$;

-- A block's row is replaced, never updated.
create trigger blocks_added after insert on block
referencing new table as changed for each statement execute function count_blocks('1');
create trigger blocks_removed after delete on block
referencing old table as changed for each statement execute function count_blocks('-1');

update title t set cached_bytes = s.bytes
from (select title_id, member, sum(held_bytes(layer_bytes, held_layers)) as bytes from block group by 1, 2) s
where t.id = s.title_id and t.member = s.member;
