/* Expressions as they are written, and their parser. */
#pragma once

#include "model/reader/diagnostic-log.h"
#include "model/reader/text.h"

typedef enum {
    HS_EXPRESSION_NUMBER,
    HS_EXPRESSION_NAME,
    HS_EXPRESSION_CALL,
    HS_EXPRESSION_CHOICE, /* if(a)then(b)else(c) */
    HS_EXPRESSION_NEGATION,

    /* Chains of operands that group from the left, loosest first. */
    HS_EXPRESSION_SUM,
    HS_EXPRESSION_PRODUCT,
    HS_EXPRESSION_POWER, /* XPP puts the comparisons on this level too */
} HsExpressionKind;

typedef enum {
    HS_JOINT_NONE,
    HS_JOINT_PLUS,
    HS_JOINT_MINUS,
    HS_JOINT_OR,
    HS_JOINT_TIMES,
    HS_JOINT_OVER,
    HS_JOINT_AND,
    HS_JOINT_POWER,
    HS_JOINT_LESS, /* the comparisons come last */
    HS_JOINT_LESS_EQUAL,
    HS_JOINT_GREATER,
    HS_JOINT_GREATER_EQUAL,
    HS_JOINT_EQUAL,
    HS_JOINT_UNEQUAL,
} HsJoint;

typedef struct HsSymbol HsSymbol;

typedef struct HsExpression HsExpression;
struct HsExpression {
    HsExpressionKind kind;
    HsJoint joint; /* in a chain, the operator before it */
    bool bracketed;
    bool spaced; /* a name or a number that was written with spaces inside */
    HsPlace place;
    HsExpression *first; /* of its operands or arguments */
    HsExpression *next;
    double value;           /* of a number */
    const char *unit;       /* what clung to a number in a list, as in 1.5mV; or NULL */
    const HsSymbol *symbol; /* what a name or a call refers to, once it is bound */
    char spelling[];        /* of a number, a name or a call */
};

/* Gives NULL after reporting an error. The nodes are added to `pool`, which owns them. */
HsExpression *hs_expression_parse(HsText text, GPtrArray *pool, HsDiagnosticLog *diagnostics);

size_t hs_expression_count_operands(const HsExpression *expression);
