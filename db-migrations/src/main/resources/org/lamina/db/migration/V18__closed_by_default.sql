-- Unlike rules, this goes with its origin: one that is removed and registered again must not be open.
create table open_origin (
  origin text primary key references origin on delete cascade
);
comment on table open_origin is 'The origins that whoever can reach the node may watch';

alter table origin_access add column this_machine boolean not null default false;
comment on table origin_access is 'Who may watch an origin; with no row here or in open_origin, the node''s own machine and its peers';

create table origin_access_peer (
  origin text references origin_access on delete cascade,
  peer   text references peer on delete cascade,
  primary key (origin, peer)
);
comment on table origin_access_peer is 'The peers that an origin''s rules name';

alter table title add column caching text not null default 'UNRESTRICTED';
comment on column title.caching is 'What the origin''s Cache-Control allows: UNRESTRICTED, MUST_REVALIDATE, NO_CACHE or NO_STORE';

create table upgrade_notice (
  id      bigint generated always as identity primary key,
  message text not null,
  logged  boolean not null default false
);
comment on table upgrade_notice is 'What an upgrade has closed, and how to open it. The next start logs each; the launcher prints and deletes it';

-- A node that has run has a row for its library, with no login. A new database has no row, so nothing is opened.
insert into open_origin
select name from origin where username is null and name not in (select origin from origin_access);

insert into origin_access_peer
select origin, peer.name from origin_access, peer
where networks <> '{}' or accounts <> '{}' or sealed_signing_key is not null;

insert into upgrade_notice (message)
select format('The origin %1$s has a login and no access rule, so only this machine and registered peers may now watch it.'
              ' To let others in, add --allow %1$s=NETWORK to lamina run, or use the console''s Access page.', name)
from origin where username is not null and name not in (select origin from origin_access) order by name;

insert into upgrade_notice (message)
select format('The rules of %s let nobody in, and that now holds for peers too. To let a peer have it, name the peer on the'
              ' console''s Access page.', origin)
from origin_access
where exists (select from peer) and origin not in (select origin from origin_access_peer) order by origin;

insert into upgrade_notice (message)
select 'An origin that you add from now on is for this machine and registered peers, until you say who else may watch it:'
       ' with --allow NAME=NETWORK, in the console, or with the field allow in the API.'
where exists (select from origin);

insert into upgrade_notice (message)
select format('The origin %s now judges every viewer''s token, for cached titles too, so each viewer needs one that it accepts.', name)
from origin where token_parameters is not null order by name;

insert into upgrade_notice (message)
select 'Logins from other machines now need HTTPS: use the console''s https:// address, or name a reverse proxy that does the'
       ' encryption in LAMINA_TRUSTED_PROXIES.'
where exists (select from origin);

insert into upgrade_notice (message)
select 'A title whose origin says no-store or private is no longer stored, and one that says no-cache or must-revalidate is not'
       ' served while its origin is down. To override that, set the origin''s lifetimeSeconds.'
where exists (select from origin where url like 'rtsp%');
