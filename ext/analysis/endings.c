// The endings are as folding leaves them, without accents.
#include "analysis/endings.h"

#include "analysis/letters.h"

typedef struct {
  const char *function_words;
  const char *endings; // each with a space before and after it
  size_t longest;      // in bytes, also of a chain
  size_t chained;      // how many of them may follow each other
} FamilyRules;

static const FamilyRules FAMILY_RULES[FAMILY_COUNT] = {
    [FAMILY_GERMANIC] = {"und der het och og ",
                         " e em en er es ern ens ers n s t st et est te ten ter tes tem end ende"
                         " enden ender ene ere eren erer ste sten ung ungen in innen nen se sen a"
                         " ar arna erna or orna ane erne de den je jes ",
                         5, 1},
    [FAMILY_ROMANCE] =
        {"que les che uma sau ",
         " a e i o s x as es os is ee ees er ir ar re ez ent ons ait aient ant ante"
         " antes ants ado ada ados adas ido ida idos idas ando endo iendo an en am em"
         " aba aban ava ia ian aron ieron io ou eu are ere ire ato ata ati ate ito ano"
         " ono ao oes al aux le les ne nes mente ement ul ului ele ile lor ilor elor ",
         5, 1},
    [FAMILY_SLAVIC] =
        {"jest nie jako koji ",
         " a e i o u y em om ou ow ov ami ach ech ich ych ymi imi ym im ego emu ej eho"
         " ie ia iu ii owi owie ovi ove ama ima og oj ih ",
         4, 1},
    [FAMILY_TURKIC] =
        {"bir icin ",
         " a e i ı u ya ye yi yı yu na ne ni nı nu si sı su in ın un nin nın nun da de"
         " ta te dan den tan ten nda nde ndan nden la le yla yle lar ler ki dir dır dur"
         " tir tır tur di dı du ti tı tu mis mıs mus mak mek ma me ir ır ur ar er an en"
         " yor iyor ıyor uyor im ım um miz mız niz nız ",
         18, 4},
    [FAMILY_URALIC] =
        {"etta egy ",
         " a n t en in an et ta na ssa sta lla lta lle ksi ja jen ien iden issa ista illa"
         " k ok ek ak at ot ban ben nak nek ra re ba be bol rol hoz val vel on ",
         4, 1},
    [FAMILY_CYRILLIC] =
        {"",
         " а е и о у ы ь ю я і ї є ам ах ев ем еи ов ом ои ую ью ья ье ьи ям ях ая ее"
         " ие ии им их ию ия ое ые ыи ым ых юю яя ею ою ами ями его ему ими ого ому ыми"
         " ием иеи иям иях иями ть ти ет ит ут ют ат ят ешь ишь ете ите л ла ли ло ать"
         " ять еть ить ает ают яет яют ал ала али ало ял яли ил ила или ило ел ела ели"
         " ует уют овать овал ан ана ано аны ен ена ено ены ся сь ться ется ится ются"
         " ятся лся лась лись лось аться ается аются ался иться ился яется яются ів ові"
         " ът та то те ата ето ",
         12, 1},
    [FAMILY_ARABIC] =
        {"",
         " ا ة ه ي ى ت ك ها ان ات ون ين ية يه يا هم هن نا وا تا ته تي تها تهم تان تين هما"
         " يات يون يين اته اتها اتهم ی های ",
         8, 1},
};

// NOLINTNEXTLINE(misc-no-recursion): one level for each ending of a chain
static bool is_chain(const char *endings, Text ending, size_t most) {
  enum { LINK_SIZE_MAX = 5 };
  if (lists_word(endings, ending))
    return true;
  for (size_t first = 1; most > 1 && first <= LINK_SIZE_MAX && first + 1 < ending.size; first++) {
    if (lists_word(endings, text_between(ending, 0, first)) &&
        is_chain(endings, text_between(ending, first, ending.size), most - 1))
      return true;
  }
  return false;
}

bool has_ending(Family family, Text ending) {
  const FamilyRules *rules = &FAMILY_RULES[family];
  return !ending.size ||
         (ending.size <= rules->longest && is_chain(rules->endings, ending, rules->chained));
}

size_t longest_ending(Family family) {
  return FAMILY_RULES[family].longest;
}

const char *function_words_of(Family family) {
  return FAMILY_RULES[family].function_words;
}
