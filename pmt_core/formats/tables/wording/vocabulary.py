"""The words of headings and labels, under the concept that each stands for.

They are in English, French, Spanish, Italian, Portuguese and German, without case or accents. A word may stand for
several concepts. Plurals, abbreviations, slips of typing and compounds need no entry.
"""

# untranslated file: the words are recognised in every language.

FILLER = "filler"
OTHER = "other"

WORDS = {
    FILLER: """
        a an the of at in on to from for by per with and or is s under below beneath above over down up after into l d
        de du des la le les au aux en par pour sur sous et dans apres avant dessus dessous depuis rapport el los las del
        al por con y bajo sobre desde respecto tras il lo i di da dal dall della dell dello dei degli alla all nel su
        sul sotto sopra dopo rispetto o do dos das na em com ao abaixo acima apos relacao der die den dem von vom bis
        bei im am zum zur nach unter uber u fur mit used use actual current nominal relative respect value approx
        approximate encountered struck observed static exploratory standing recorded applied injected cumulative
        cumulated inner internal inside steel natural existing table main utilise employe valeur releve rencontre
        observe statique stabilise applique injecte cumule interieur int acier naturel retenu concerne impose associe
        correspondant utilizado usado empleado valor aplicado inyectado acumulado interior interno acero aco estatico
        injetado utilizzato usato valore applicato iniettato acciaio statico naturale verwendet wert aufgebracht innen
        stahl sec secs second seconde seg sek as data donnees datos dados dati daten aos situ inflation gonflage range
        retained result resultat resultado risultato ergebnis carried out vide interne
    """,
    OTHER: """
        date hour heure fecha datum uhrzeit operator operateur operador operatore driller foreur sondeur sondista
        engineer ingenieur technician technicien client customer cliente auftraggeber company entreprise empresa impresa
        firma contractor realise logged checked verifie drilled performed made author auteur visa signature model modele
        remark remarque note comment commentaire observation observacion bemerkung weather meteo page final fin end
        termination max maxi maximum maximal maximo massimo min mini minimum shoe pied employer prepared address adresse
        adjacent predicted theoretical theorique reached atteint planned prevu arret refusal refus endteufe endtiefe
        guard garde guarda guardia gas gaz gasdruck schutz differential differentiel diferencial differenziale diff
        difference hydrostatic hydrostatique hidrostatica idrostatica atmospheric atmospherique pore interstitielle
        effective vertical verticale overburden inertia compressibility correction correccion correzione correcao
        korrektur coefficient coeff coef factor facteur ratio constant increment rate vitesse slope pente inverse log
        tolerance accuracy precision capacity capacite plage shear cisaillement young oedometric oedometrique poisson
        secant unload unloading dechargement cyclic cyclique elastic elastique plastic plastique pseudo contact
        recompression content teneur humidity moisture density densite fluid fluide mud boue temperature tool outil bit
        taillant rig machine foreuse method methode metodo run passe pass pocket poche rod tige tubing tubulure line
        ligne hose thickness epaisseur espesor spessore machtigkeit inclination inclinaison azimuth distance chainage
        offset count nb cone pointe spt blow sample echantillon muestra campione amostra core carotte recovery sieve
        tamis outer external externe exterieur completion terminated demandeur class classe standard norme pg pe ph
        pdiff pm vm vp vl vf rd qc qd fs
    """,
    "total": "total totale gesamt",
    "mean": "mean average avg moyen moyenne medio media mittel",
    # What is named
    "boring": """
        boring borehole bore hole drillhole corehole sounding well bh bhid bhno sondage forage sond trou puits sondeo
        perforacion pozo sondaje barreno sondaggio foro perforazione sondagem furo bohrung bohrloch aufschluss
        sondierung drilling
    """,
    "test": "test tested testing essai ensayo prueba prova pruf prufung ensaio teste versuch messung measurement",
    "probe": "probe sondeno sonde sonda",
    "cell": "cell cellule celula celda cella zelle chamber chambre camara camera",
    "point": "point punto ponto punkt station",
    "survey": "investigation survey reconnaissance investigacion indagine investigacao untersuchung",
    "location": "location loca emplacement localisation implantation ubicacion ubicazione localizacao",
    "site": """
        site scheme sito emplazamiento project job contract chantier projet affaire dossier lieu commune ville town obra
        empreendimento proyecto cantiere progetto projeto local localita localidad baustelle projekt bauvorhaben ort
    """,
    "name": """
        name id ident identifier identification designation label code ref reference serial nom identifiant intitule
        libelle repere serie nombre codigo referencia identificacion identificador denominacion nome codice sigla
        riferimento rif identificativo matricola identificacao designacao bezeichnung kennung bez
    """,
    "number": "number sn no n nr num nro nbr numero nummer",
    "kind": "kind mode operation type size tipo typ art taille",
    "sheet": """
        sheet protokoll file record curve certificate feuille fiche fichier courbe hoja curva scheda foglio folha blatt
    """,
    "menard": """
        menard pressuremeter pressiometer pressiometric pressuremetric pmt pressiometre pressiometrique pressio
        presiometro presiometrico pressiometro pressiometrico pressiometrisch texam pencel
    """,
    # Where
    "depth": "depth deep profondeur prof profundidad profondita profundidade tiefe teufe",
    "ground": """
        ground surface grade terrain sol terreno suelo superficie campagna piano solo gelande ansatz collar tete head
        boca bocca
    """,
    "ground_level": "gl bgl bgs agl egl tn ztn ta gok pc gelandeoberkante",
    "level": "level lvl niveau niv nivel livello stand spiegel",
    "elevation": "elevation elev altitude alt rl cote altimetrie altimetrique cota altitud quota altitudine hohe kote",
    "datum": "ngf ign od aod asl msl amsl nn nhn slm snm navd",
    "height": "height ht h hauteur haut altura altezza hohe",
    "water": """
        water groundwater gwl gwt gw deau phreatic piezometric eau nappe phreatique piezometrique piezo agua freatico nf
        acqua falda piezometrico lencol wasser grundwasser
    """,
    "centre": "centre center central mid middle midpoint milieu axe centro centrale mitte",
    "coordinate": """
        coordinate coord grid position national os lambert l utm wgs rgf cc osgb bng etrs gps decimal coordonnee
        coordenada coordinata koordinate
    """,
    "east": "x east easting est este leste ost ostwert rechtswert rechts abscisse",
    "north": "y north northing nord norte nordwert hochwert hoch ordonnee",
    "west_or_south": "w o s west ouest oeste ovest south sud sur sul",
    "longitude": "longitude lon long lng longitud longitudine langengrad",
    "latitude": "latitude lat latitud latitudine breitengrad breite",
    "crs": "crs epsg srid scr coordinatesystem systemedecoordonnees",
    "top": "top upper start toit haut debut sommet sup superieur techo inicio superior tetto inizio topo oberkante",
    "base": "base bottom lower end mur bas fin inf inferieur muro inferior letto fine fondo fim fundo unterkante sohle",
    # The ground
    "soil": "soil ground sol terrain suelo terreno solo boden",
    "formation": "formation formacion formazione formacao horizon horizonte orizzonte horizont",
    "geology": """
        geology geological geologic geol geologie geologique geologia geologica geologico geologische stratigraphy
        stratigraphic stratigraphie stratigraphique lithostratigraphic lithostratigraphique
    """,
    "geotechnical": "geotechnical geotechnique geotech geotecnica geotecnico",
    "facies": "facies",
    "lithology": """
        nature lithology material facies lithologie lithologique materiau litologia naturaleza natura natureza
    """,
    "description": "description desc descriptif descripcion descrizione descricao beschreibung ansprache",
    "layer": """
        layer stratum strata stratigraphy stratigraphie geology geological formation couche geologie geologique horizon
        capa estrato geologia strato camada schicht interval intervalle tranche
    """,
    "weight": "weight poids peso gewicht",
    "specific": "unit bulk specific volumique especifico specifico unitario",
    "gamma": "gamma γ wichte",
    "alpha": "alpha α",
    "phi": "phi φ ϕ",
    "friction": "friction frottement rozamiento friccion attrito atrito reibung",
    "angle": "angle angulo angolo winkel",
    "cohesion": "cohesion coesione coesao kohasion",
    "effective": "effective effectif eff drained draine drainee prime efectiva efficace",
    "other_strength": "undrained residual residuel residuelle apparent apparente",
    "intermediate": "intermediate intermediaire",
    # Readings
    "pressure": "pressure press pres p pr tpc stress pression contrainte presion pressione pressao druck",
    "volume": "volume vol v vr volumen volumeter volumetre",
    "reading": """
        reading read lecture lectura lettura leitura ablesung measuring mess medida medicion misura medicao liquid
        liquide
    """,
    "raw": """
        raw measured uncorrected uncorr uncor field gross brut mesure lu lue bruto leido medido campo letto letta
        misurato grezzo lido lida roh gemessen abgelesen unkorrigiert
    """,
    "corrected": "corrected corr cor reduced adjusted corrige reduit corregido corretto corrigido korrigiert korr",
    "30s": "30",
    "60s": "60",
    "delta": "delta δ change variation increase accroissement augmentation",
    "step": """
        step hold stage load loading palier pas etape escalon escalao paso etapa gradino passo estagio patamar stufe
        last
    """,
    "time": "time elapsed temps duree tiempo tempo zeit",
    "strain": "strain expansion deformation deformacion deformazione deformacao dehnung aufweitung verformung",
    "radial": "radial radius cavity wall hoop circumferential rayon cavite raggio",
    "radius_ratio": "drr0 drro",
    "state": "state etat",
    "bound": "bound borne minorant",
    "stiffness": "resistance widerstand stiffness raideur rigidite",
    # Results
    "modulus": "modulus moduli module mod modulo modul",
    "em": "em e0 eo epmt",
    "limit": "limit ultimate lim limite grenz",
    "pl": "pl plm plim",
    "creep": "creep yield fluage fluencia scorrimento snervamento kriech fliess",
    "pf": "pf pfm py",
    "net": "net nette neta netta netto liquida efetiva",
    "reload": "reload reloading rechargement recarga ricarico wiederbelastung",
    "er": "er",
    "rest": "rest horizontal repos reposo riposo repouso ruhe",
    "p0": "p0 po poh p0h σh0 σhs σho sigmah0",
    # The apparatus
    "initial": """
        initial start starting first premier original deflated uninflated zero origine depart inicial iniziale anfang
        ausgang null
    """,
    "gauge": """
        gauge gage manometer control controller cu readout console volumeter burette cpv manometre mano controleur
        volumetre appareil manometro controle controllo centralina steuer steuergerat gerat
    """,
    "unit": "unit box unite unidad unita unidade einheit",
    "calibration": """
        calibration calib cal calibracion calibrado tarado calibrazione taratura calibracao afericao kalibrierung
        eichung
    """,
    "etalonnage": "etalonnage etal etalon",
    "calibrage": "calibrage",
    "membrane": "membrane air free unconfined sheath gaine inertie libre membrana aire aria ar membran luft",
    "tube": "tube pipe confined cylinder system compliance cylindre systeme appareillage tubo sistema rohr",
    "loss": "loss losses perte perdida perdita perdite perda verlust",
    "casing": "casing cased tubage revetement revestimiento entubacion rivestimento revestimento verrohrung",
    "slotted": "slotted fendu lanterne ranurado fessurato geschlitzt schlitz",
    "diameter": "diameter dia diam ø diametre diametro durchmesser",
    "length": "length longueur long longitud lunghezza comprimento lange",
    # Symbols whose meaning depends on their company
    "v0": "v0 vo",
    **{symbol: symbol for symbol in ("c", "e", "n", "z", "t", "ep", "ed", "eur", "vs", "vc", "pc")},
}

FROM = frozenset(["from", "de", "desde", "da", "dal", "von"])
TO = frozenset(["to", "a", "hasta", "ate", "al", "bis"])
"""They stand for a top or a base only alone, or with a word for depth."""

COMPOUNDS = """
    versuchstiefe pruftiefe sondenvolumen zellenvolumen messzellenvolumen anfangsvolumen grundwasserstand
    grundwasserspiegel wasserstand gelandehohe ansatzhohe manometerhohe grenzdruck kriechdruck fliessdruck bodenart
    pressiometermodul druckstufe laststufe membrankalibrierung rohrkalibrierung bohrlochnummer sondennummer
"""
"""Any compound is split into its words. These are listed so that any slip in them is forgiven too."""
