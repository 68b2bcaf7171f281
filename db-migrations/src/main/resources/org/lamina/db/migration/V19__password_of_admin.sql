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
