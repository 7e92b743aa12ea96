/* How GTK draws the window. */
#pragma once

/* Asks for the cairo renderer where OpenGL would run on the processor, which is several times
 * slower; GSK_RENDERER overrules that. Call it before GTK or any thread starts. */
void hs_renderer_choose(void);
