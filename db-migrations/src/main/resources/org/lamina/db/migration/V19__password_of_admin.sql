create table admin_password (
  name          text primary key check (name = 'admin'),
  password_hash text not null,
  setting_hash  text,
  first_digest  text
);
comment on table admin_password is 'The password of the built-in admin; the first start fills it';
comment on column admin_password.password_hash is 'As in local_user';
comment on column admin_password.setting_hash is 'Of the last LAMINA_ADMIN_PASSWORD that was applied, so that each is applied once';
comment on column admin_password.first_digest is 'SHA-256 of the generated password, while that one holds';

insert into upgrade_notice (message)
select format('Peers now speak only TLS, and one of an older release cannot connect: upgrade %s too. Nothing needs to be set up.',
              string_agg(name, ', ' order by name))
from peer having count(*) > 0;

insert into upgrade_notice (message)
select 'The user admin can now change its password in the console. A value of LAMINA_ADMIN_PASSWORD replaces the password for'
       ' good, and no longer for one run.'
where exists (select from origin);
