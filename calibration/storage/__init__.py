"""The database file: its schema, migrations, transactions and backup."""
