-- The same sums. With their statements written into the function, a connection plans them once, and not for each
-- viewing that ends.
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
