"""Common first names. They show that a text names a person, and say nothing of gender."""

_NAMES = """
achim adolf agnes ahmet albert alexander alexandra alfons alfred ali alois andrea andreas angela
angelika anita anja anke anna anne annette anton antje armin astrid axel ayse barbara bärbel beate
benjamin bernd bernhard bettina birgit björn brigitte britta bruno carina carmen carsten charlotte
christa christian christiane christina christine christoph claudia cornelia dagmar daniel daniela
david dennis detlef diana dieter dirk dominik doris edith elena elfriede elisabeth elke emil emma
erich erika ernst erwin eva fabian fatma felix florian frank franz franziska frieda friedrich fritz
gabi gabriele georg gerd gerda gerhard gertrud gisela grete gudrun günter günther hanna hannah
hannelore hannes hans harald hartmut hasan heidi heike heiko heinrich heinz helene helga helmut
herbert hermann hildegard holger horst hubert ida ilse ines inge ingeborg ingo ingrid irene irina
irmgard jakob jan jana janina jennifer jens jessica joachim jochen johann johanna johannes jonas
jörg josef julia julian jürgen jutta kai karin karl karsten katharina kathrin katja katrin kerstin
kevin klara klaus konrad kurt lara lars laura lea lena leon lisa lothar ludwig luise lukas maike
manfred manuel manuela marc marcel marco margarete margit maria marianne marie marina mario marion
markus martha martin martina matthias max maximilian mehmet melanie michael michaela monika moritz
mustafa nadine natalia nicole niklas nils nina norbert olaf olga oliver otto patrick paul paula
peter petra philipp rainer ralf regina reiner reinhard renate richard rita robert roland rolf
rosemarie rudolf ruth sabine sabrina sandra sara sarah sascha sebastian siegfried silke silvia
simon simone sofia sonja sophie stefan stefanie steffen stephan susanne sven tanja theresa thomas
thorsten tim tobias tom torsten udo ulrich ulrike ursula ute uwe vanessa vera verena volker walter
waltraud werner wilhelm willi wolfgang yvonne
"""
_FIRST_NAMES = frozenset(_NAMES.split())


def is_common_first_name(word: str) -> bool:
    return word.partition("-")[0].lower() in _FIRST_NAMES
