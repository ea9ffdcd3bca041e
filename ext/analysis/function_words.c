// Pronouns, auxiliaries and question words, as folding leaves them.
#include "analysis/function_words.h"

#include "analysis/letters.h"

static const char FRAMING_WORDS[] =
    // English
    " what which who whom whose when where why how i me my we us our you your it its they their "
    "there"
    " this that these those am is are was were be been being do does did done has have had having "
    "can"
    " could will would shall should may might must any anyone anything some such many much very "
    "also"
    " about please if so than then"
    // German and Dutch
    " wer wen wem wessen welche welcher welches welchen welchem wann wo woher wohin warum wie wieso"
    " viele ich wat welke waar wanneer waarom hoe hoeveel"
    // French, Spanish, Portuguese and Italian
    " quel quelle quels quelles quoi quand pourquoi combien cual cuales quien quienes cuando donde"
    " como cuanto cuantos cuantas qual quais quem quando quantos quale quali quanti perche"
    // Turkish
    " ne nedir neydi neden nerede nereye nasıl hangi hangisi kim kimdir kimdi kac"
    // Russian
    " что кто где когда куда почему зачем как какои какая какое какие какую какого каком каких "
    "каким"
    " каков какова каково сколько чем чего кем кого"
    // Arabic
    " ما ماذا متى اين كيف كم لماذا هل هو هي ";

bool frames_question(Text word) {
  return lists_word(FRAMING_WORDS, word);
}
