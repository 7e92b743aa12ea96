/* An entry for one number, which takes a decimal point, a decimal comma or a fraction.
 *
 * The signal "entered" gives the number (a double) on Enter, or when the focus leaves an edited
 * field. Text that is no such number is marked, and never passed on. Escape drops the edit. */
#pragma once

#include <gtk/gtk.h>

#define HS_TYPE_NUMBER_FIELD (hs_number_field_get_type())
G_DECLARE_FINAL_TYPE(HsNumberField, hs_number_field, HS, NUMBER_FIELD, GtkEntry)

GtkWidget *hs_number_field_new(void);

/* Shows a value. An edit in progress survives unless the value changes. */
void hs_number_field_set_value(HsNumberField *self, double value);
double hs_number_field_get_value(HsNumberField *self);

void hs_number_field_set_limits(HsNumberField *self, double least, double greatest);

/* Lets an empty field, which shows the placeholder text, stand for this value. */
void hs_number_field_set_blank(HsNumberField *self, double value);

/* The field widens beyond this to show all of its number. */
void hs_number_field_set_least_width(HsNumberField *self, int chars);
