/* The main menu's section on files, with those that were used lately. */
#pragma once

#include <gio/gio.h>

GMenuModel *hs_file_menu_new(void);

void hs_file_menu_add_recent(const char *path);
