package words

import (
	"regexp"
	"slices"
	"strings"
)

// Meaning is what a heading says that its column or row holds.
type Meaning int

const (
	Unknown Meaning = iota
	Due
	Release
	Weight
	Family
	Quantity
	Priority
	Mass       // a weight in kilograms
	Identifier // a number that names something
	Remark     // anything else that is known to be no time
	Total
	Summary
	Route
	MachineCount // of parallel machines
	BufferSize
	Machine // in a table with a row per operation, as are the next two
	Step
	Time
	From // in a list of setups
	To
	Wait
	Shifts
)

var (
	// fillers do not change what a heading means.
	fillers = setOf("the,of,in,per,for,at,job,jobs,order,de,del,la,le,du,des,di,da,do,der,im,en,na,j,l")
	// timeWords do not either, in a heading that has more.
	timeWords = setOf("time,times,zeit,zeiten,temps,tiempo,tiempos,tempo,tempi,tijd,czas,czasy,время,cas,sure,tid,时间")
	runWords  = setOf("run,running,process,processing,proc,cycle,duration,durations,work,machining,p,bearbeitung," +
		"bearbeitungszeit,bearbeitungszeiten,laufzeit,dauer,duree,durees,duracion,durata,duracao,proceso,traitement," +
		"lavorazione,obrobka,obrobki,duur,длительность,обработка,加工时间")
	dateWords = setOf("date,dates,day,by,on,datum,fecha,data,дата,tarihi,tarih,dag")
	idTokens  = setOf("no,nr,num,number,nummer,numero,numer,id,code,codigo,codice,kod,ref,номер,код,cislo")
)

// vocabulary lists whole headings, less fillers. A word that often names a machine is not here.
var vocabulary = map[Meaning]set{
	Due: setOf("due,duedate,duedates,deadline,deadlines,dd,promised,promise,fällig,fälligkeit,fälligkeitsdatum," +
		"fälligkeitstermin,faelligkeit,fällig am,fällig bis,termin,liefertermin,lieferdatum,endtermin,frist,lieferfrist," +
		"échéance,délai,délai livraison,limite,limite entrega,vencimiento,vencimento,plazo,plazo entrega,prazo," +
		"prazo entrega,scadenza,leverdatum,levertermijn,vervaldatum,termin realizacji,termin dostawy,termin wykonania," +
		"termín dodání,срок,срок сдачи,срок выполнения,срок поставки,дедлайн,термін,leveransdatum,förfallodatum," +
		"határidő,納期,交期,交货期,截止日期,납기,납기일"),
	Release: setOf("release,releases,released,releasedate,ready,arrival,arrives,available,available from," +
		"availability,earliest start,earliest,not before,freigabe,freigabedatum,freigabetermin,freigabezeit,verfügbar ab," +
		"verfügbar,bereit ab,frühester start,frühester beginn,ankunft,ankunftszeit,disponibilité,disponible,arrivée," +
		"début au plus tôt,liberación,liberação,disponibilidad,llegada,chegada,rilascio,disponibilità,arrivo,vrijgave," +
		"beschikbaar,gotowość,gotowości,dostępność,dostępne od,готовность,готовности,поступление,поступления," +
		"到达时间,释放时间,着手可能日"),
	Weight: setOf("weight,weights,importance,penalty,tardiness weight,gewicht,gewichte,gewichtung,poids,pondération," +
		"peso,pesos,ponderación,weging,waga,váha,вес,вага,vikt,ağırlık,权重,重み,가중치"),
	Family: setOf("family,families,product family,setup family,setup group,familie,produktfamilie,rüstfamilie," +
		"rüstgruppe,famille,familia,famiglia,rodzina,rodina,семейство,aile,产品族,品種"),
	Quantity: setOf("quantity,qty,pieces,pcs,units,amount,count,lot size,batch size,demand,copies,menge,stück,stk," +
		"stückzahl,anzahl,losgröße,quantité,qté,pièces,cantidad,piezas,unidades,quantidade,qtd,peças,quantità,pezzi," +
		"aantal,stuks,ilość,sztuk,sztuki,szt,liczba sztuk,množství,počet,количество,кол во,шт,antal,adet,miktar,数量,수량"),
	Priority: setOf("priority,prio,urgency,rank,priorität,dringlichkeit,priorité,prioridad,prioridade,priorità," +
		"prioriteit,priorytet,priorita,приоритет,prioritet,öncelik,優先度,优先级,우선순위"),
	Mass:       setOf("mass,kg,net weight,gross weight,masse,masa,massa,масса,重量"),
	Identifier: setOf("id,no,nr,sku,po,lp,lfd,pos,index,row,serial,ean,zip,postcode,番号,编号,序号"),
	Remark: setOf("note,notes,comment,comments,remark,remarks,description,status,customer,client,price,unit price," +
		"cost,costs,revenue,profit,margin,stock,week,year,phone,length,width,height,thickness,diameter,temperature," +
		"rate,hourly rate,cost hour,bemerkung,bemerkungen,kommentar,notiz,kunde,preis,kosten,woche,kw,jahr,länge,breite," +
		"remarque,remarques,commentaire,prix,coût,semaine,nota,notas,observaciones,cliente,precio,coste,costo,semana," +
		"preço,custo,prezzo,klant,prijs,opmerking,uwagi,klient,cena,koszt,tydzień,zákazník,poznámka,клиент,заказчик," +
		"цена,стоимость,примечание,kund,pris,müşteri,fiyat,顧客,客户,備考,备注,价格"),
	Total: setOf("total,totals,grand total,row total,totale,totaal,sum,summe,gesamt,gesamtzeit,somme,suma,soma,somma," +
		"razem,łącznie,celkem,итого,всего,сумма,summa,toplam,合計,合计,总计,합계"),
	Summary: setOf("average,avg,mean,min,max,minimum,maximum,median,makespan,flowtime,subtotal,mittelwert,durchschnitt," +
		"zwischensumme,moyenne,promedio,średnia,среднее,平均"),
	Route: setOf("route,routes,routing,routings,machine sequence,arbeitsfolge,maschinenfolge,gamme,ruta,rota," +
		"percorso,marszruta,маршрут"),
	BufferSize: setOf("buffer size,buffer sizes,buffer capacity,buffer capacities,buffer limit,buffer places," +
		"max buffer,limited buffer,buffer after,buffer slots,puffergröße,pufferkapazität,pufferplätze,taille tampon," +
		"capacité tampon,pojemność bufora"),
	Machine: setOf("work centre,work center,workcenter,workcentre,workstation,resource,equipment,arbeitsplatz," +
		"anlage,poste,poste travail,ressource,estación,puesto,recurso,centro trabajo,stazione,stanowisko,оборудование"),
	Step: setOf("step,steps,operation,operations,op,seq,sequence,position,phase,schritt,vorgang,arbeitsgang,étape," +
		"paso,etapa,operación,operação,fase,operazione,stap,bewerking,krok,operacja,etap,операция,шаг,этап,工程,工序"),
	Wait:   setOf("wait,waits,wait after,waiting,lag,wartezeit,liegezeit,attente,espera,attesa,wachttijd,oczekiwanie,ожидание"),
	Shifts: setOf("shift,shifts,schicht,schichten,équipes,horaires,turno,turnos,turni,ploegen,zmiany,смены"),
	From:   setOf("from,previous,prev,predecessor,von,vorgänger,depuis,desde,van,z,od,из,от,с"),
	To:     setOf("to,next,successor,following,nach,zu,nachfolger,vers,à,hasta,para,naar,в,на,к"),
}

// datedVocabulary may name a machine, unless a word for "date" goes with it or the column holds dates.
var datedVocabulary = map[Meaning]set{
	Due: setOf("delivery,deliver,ship,shipping,dispatch,need,needed,required,finish,lieferung,livraison,entrega," +
		"consegna,levering,dostawa,dostawy,доставки,отгрузки,teslim"),
	Release: setOf("material,lancement,lanzamiento"),
}

var (
	symbol   = Pattern(`\$?([drw])(?:_?\{?[ji]\}?|ⱼ|\([ji]\)|\[[ji]\])\$?`)
	massUnit = regexp.MustCompile(
		`(?i)(?:^|[^\pL])(?:kg|kgs|g|t|lbs?|oz|tons?|tonnes?|kilo\pL*|gram\pL*|кг)(?:$|[^\pL])`,
	)
	compoundID  = regexp.MustCompile(`\pL{3}(?:nummer|nr)$|(?:番号|编号)$`)
	machineNoun = Pattern(machineWords + `|maszyn\pL*|станк\pL*|macchine|postes|estaciones|stanowisk`)
	countWords  = setOf("number,no,n,num,nb,count,counts,parallel,parallele,identical,stage,each,available,anzahl," +
		"nombre,numero,cantidad,aantal,liczba,ilość,количество,число,pocet,antal,par,por,pro,je,etapa,stufe")
	machineCounts = setOf("capacity,capacities,parallel,servers,kapazität,maschinenanzahl,maschinenzahl,capacité," +
		"capacidad,台数,机器数")
	limitsAndAmounts = setOf("max,maximum,limit,amount,rev,revision")
	buffers          = setOf("buffer,buffers,puffer,tampon,bufor,буфер")
)

// Letter returns what d, r or w stands for in a formula.
func Letter(letter string) Meaning {
	return map[string]Meaning{"d": Due, "r": Release, "w": Weight}[strings.ToLower(letter)]
}

func without(tokens []string, sets ...set) []string {
	return slices.DeleteFunc(slices.Clone(tokens), func(token string) bool {
		return slices.ContainsFunc(sets, func(s set) bool { return s[token] })
	})
}

// core returns a heading's words, less its unit and anything in brackets.
func core(heading string) []string {
	bare := bracketed.ReplaceAllString(heading, "")
	tokens := Tokens(bare)
	if len(tokens) > 1 && Unit(bare) != 0 {
		tokens = tokens[:len(tokens)-1]
	}
	return tokens
}

func lookUp(in map[Meaning]set, tokens []string) Meaning {
	for meaning, phrases := range in {
		if phrases[strings.Join(tokens, " ")] {
			return meaning
		}
	}
	return Unknown
}

// Of returns a heading's meaning. Over dates, more words are taken for due and release dates.
func Of(heading string, overDates bool) Meaning {
	if match := symbol.FindStringSubmatch(heading); match != nil {
		return Letter(match[1])
	}
	all := core(heading)
	tokens := without(all, fillers, timeWords)
	undated := without(tokens, dateWords)
	meaning := lookUp(vocabulary, tokens)
	if dated := lookUp(vocabulary, undated); dated == Due || dated == Release {
		return dated
	}
	if dated := lookUp(datedVocabulary, undated); dated != Unknown && (overDates || len(undated) < len(tokens)) {
		return dated
	}
	switch {
	case slices.ContainsFunc(tokens, vocabulary[Weight].has) && massUnit.MatchString(heading):
		return Mass
	case meaning != Unknown:
		return meaning
	case len(all) == 0:
		return Unknown
	case len(undated) > 1 && slices.Contains([]string{"due", "deadline"}, undated[len(undated)-1]):
		return Due
	case len(all) > 2 && all[0] == "wait" && all[1] == "after":
		return Wait
	case len(tokens) > 0 && !SaysSetup(heading) && (SaysCost(heading) || slices.ContainsFunc(tokens, limitsAndAmounts.has)):
		return Remark
	case len(heading) > 1 && MachineHeading.MatchString(heading):
		return Machine
	case countsMachines(tokens):
		return MachineCount
	case len(without(all, timeWords, runWords, fillers)) == 0 && len(tokens)+Count(all, timeWords.has) > 0,
		len(all) == 1 && Unit(heading) != 0 && !strings.ContainsAny(heading, "(["):
		return Time
	}
	return ofIdentifier(all)
}

// ofIdentifier knows "Customer no." and "Nr klienta", but not "Press no. 2".
func ofIdentifier(tokens []string) Meaning {
	last := tokens[len(tokens)-1]
	isNumbered := strings.ContainsAny(strings.Join(tokens, ""), "0123456789")
	hasID := len(tokens) > 1 && (idTokens[last] || idTokens[tokens[0]] && len(last) > 1) || compoundID.MatchString(last)
	if !hasID || isNumbered {
		return Unknown
	}
	named := lookUp(vocabulary, without(tokens, idTokens, fillers))
	if slices.Contains([]Meaning{Family, Quantity, Priority, Machine, Step}, named) {
		return named
	}
	return Identifier
}

// Count returns how many texts pass a test.
func Count(texts []string, passes func(string) bool) (count int) {
	for _, text := range texts {
		if passes(text) {
			count++
		}
	}
	return count
}

func countsMachines(tokens []string) bool {
	rest := without(tokens, countWords)
	return machineCounts[strings.Join(tokens, " ")] ||
		len(rest) < len(tokens) && len(rest) == 1 && machineNoun.MatchString(rest[0])
}

// IsBuffer holds for a name that means a buffer's size wherever it cannot be a polishing machine.
func IsBuffer(name string) bool {
	return buffers[strings.Join(core(name), " ")] || Of(name, false) == BufferSize
}
